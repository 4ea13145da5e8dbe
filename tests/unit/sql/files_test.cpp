#include <sqlite3.h>
#include <unistd.h>

#include <catch2/catch.hpp>

#include "adapters/sql/database_url.hpp"
#include "fixture.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;

constexpr const char* one_row = "CREATE TABLE t (v TEXT); INSERT INTO t VALUES ('a');";

void write_sqlite_file(const std::string& path, const std::string& script) {
  sqlite3* connection = nullptr;
  sqlite3_open(path.c_str(), &connection);
  const int status = sqlite3_exec(connection, script.c_str(), nullptr, nullptr, nullptr);
  sqlite3_close(connection);
  REQUIRE(status == SQLITE_OK);
}

// The first value in t, or else the error.
std::string outcome(sql::DatabaseOptions options) {
  std::string value;
  const std::string error =
      error_of([&] { value = Run(std::move(options)).rows(select({"v"}), {"t"}).at(0); });
  return error == "no error" ? value : error;
}

TEST_CASE("a SQLite file is found, read and never made") {
  const ScratchFolder folder;
  const auto open = [&](const std::string& url) { return outcome({{{"", url}}, folder.path()}); };
  write_sqlite_file(folder.path("my dätä?.db"), one_row);
  CHECK(open("my dätä?.db") == "a");
  CHECK(open("sqlite:my dätä?.db") == "a");
  CHECK(open("sqlite://" + folder.path("my dätä?.db")) == "a");
  CHECK_THAT(open("sqlite:missing.db"), Contains("missing.db") && Contains("No such file"));
  CHECK_FALSE(folder.has("missing.db"));
  CHECK_THAT(open(folder.write("script.txt", one_row)), Contains("must end in .sql"));
  CHECK_THAT(open("."), Contains("it is not a file"));
  CHECK_THAT(open("oracle://me:secret@localhost/x"), Contains("no driver") && !Contains("secret"));
  CHECK_THAT(outcome({}), Contains("no database is configured") && Contains("--db"));
}

TEST_CASE("a run reads one snapshot of a SQLite file") {
  const ScratchFolder folder;
  write_sqlite_file(folder.path("a.db"), std::string("PRAGMA journal_mode = WAL;") + one_row);
  Run run({{{"", folder.path("a.db")}}});
  CHECK(run.query("SELECT v FROM t") == Lines{"a"});
  write_sqlite_file(folder.path("a.db"), "INSERT INTO t VALUES ('b')");
  CHECK(run.query("SELECT v FROM t") == Lines{"a"});
  CHECK_THAT(error_of([&] { run.query("SELECT \"w\" FROM t"); }), Contains("no such column"));
}

TEST_CASE("a script is read however it was saved, and a fault has its line") {
  const ScratchFolder folder;
  const auto load = [&](std::string_view script) {
    folder.write("a.sql", script);
    return outcome({{{"", "a.sql"}}, folder.path()});
  };
  CHECK(load("\xEF\xBB\xBF"
             "CREATE TABLE t (v);\r\nINSERT INTO t VALUES ('é\r\nb') -- end") == "é\nb");
  CHECK(load("BEGIN; CREATE TABLE t (v); INSERT INTO t VALUES ('\xE9'); COMMIT; VACUUM;") == "é");
  CHECK(load("-- old Mac\rCREATE TABLE t (v);\rINSERT INTO t VALUES ('a');") == "a");
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string_view(one_row)) utf16 += {c, '\0'};
  CHECK(load(utf16) == "a");

  CHECK_THAT(load("CREATE TABLE t (v);\r\n\r\nINSERT INTO t\r\n  VALUE (1);"),
             Contains("a.sql:4:3") && Contains("syntax error"));
  CHECK_THAT(load("CREATE TABLE t (v NOT NULL);\n-- x\nINSERT INTO t VALUES (NULL);"),
             Contains("a.sql:3:1") && Contains("NOT NULL"));
  CHECK_THAT(load("CREATE TABLE t (v);\nBEGIN;\nINSERT INTO t VALUES (1);"),
             Contains("a.sql:2:1") && Contains("never committed"));
  CHECK_THAT(load(std::string(one_row) + '\0' + "DELETE FROM t"), Contains("U+0000"));
  for (const char* reach : {"ATTACH '{}' AS other", "ATTACH '{}' || '' AS x", "VACUUM INTO '{}'"}) {
    CHECK_THAT(load(fmt::format(fmt::runtime(reach), folder.path("other.db"))),
               Contains("may not reach other files"));
    CHECK_FALSE(folder.has("other.db"));
  }
}

TEST_CASE("an endless script can be interrupted") {
  const ScratchFolder folder;
  const std::string script = folder.write(
      "a.sql", "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n");
  Run run({.databases = {{"", script}},
           .check_interrupt = [] { throw FatalError(Error("", "stopped")); }});
  CHECK_THROWS_AS(run.databases().catalogue(""), FatalError);
}

TEST_CASE("the sandbox holds") {
  const ScratchFolder folder;
  folder.write("box/in.sql", one_row);
  folder.write("boxer/out.sql", one_row);
  REQUIRE(symlink("../boxer/out.sql", folder.path("box/link.sql").c_str()) == 0);
  const auto open = [&](const std::string& url) {
    return outcome({{{"", url}}, folder.path("box"), folder.path("box/")});
  };
  CHECK(open("in.sql") == "a");
  for (const char* url :
       {"../boxer/out.sql", "link.sql", "none/../link.sql", "sqlite:../missing.db"}) {
    CHECK_THAT(open(url), Contains("outside the sandbox"));
  }
}

TEST_CASE("each further database has a name, and is opened when first used") {
  const ScratchFolder folder;
  const std::string other = folder.write("b.sql", "CREATE TABLE t (w); INSERT INTO t VALUES ('b')");
  Run run({{{"", folder.write("a.sql", one_row)}, {"hr", other}, {"unused", "missing.db"}}});
  CHECK(run.rows(select({"v"}), {"t"}) == Lines{"a"});
  CHECK(run.rows(select({"hr.t.w"}), {"HR.t"}) == Lines{"b"});
  CHECK(run.rows(select({"t.w"}), {"hr.main.t"}) == Lines{"b"});
  CHECK_THAT(error_of([&] { run.prepare({}, {"t", "hr.t u"}); }), Contains("two `for` clauses"));
  CHECK_THAT(outcome({{{"hr", other}}}), Contains("no default database") && Contains("hr.table"));
  CHECK_THAT(outcome({{{"hr", other}, {"HR", other}}}), Contains("two databases are called HR"));
}

TEST_CASE("a redacted URL has no password") {
  const auto [url, redacted] = GENERATE(table<std::string, std::string>({
      {"postgresql://me:pw@db:5432/x", "postgresql://me:***@db:5432/x"},
      {"postgresql://me:p@s/s?w:d@db/x?user=a@b", "postgresql://me:***@db/x?user=a@b"},
      {"postgresql://me:p?a=b@db/x", "postgresql://me:***@db/x"},
      {"postgresql://me@db:5432/x", "postgresql://me@db:5432/x"},
      {"postgresql://db:5432/x?user=a@b", "postgresql://db:5432/x?user=a@b"},
      {"postgres:///x?password=a&b;c&port=1", "postgres:///x?password=***&port=1"},
      {"postgres:///x?sslpassword=a", "postgres:///x?sslpassword=***"},
      {"odbc:DSN=x;Pwd = a;b;UID=me", "odbc:DSN=x;Pwd =***;UID=me"},
      {"odbc:PASSWORD={a;x=}};y=};UID=me", "odbc:PASSWORD=***;UID=me"},
      {"odbc:PWD={a;UID=me", "odbc:PWD=***"},
      {"host=db password=pw", "host=db password=***"},
      {"postgresql://", "postgresql://"},
      {"data/a.db", "data/a.db"},
  }));
  CHECK(sql::redact_url(url) == redacted);
}

}  // namespace
}  // namespace xsparql::testing
