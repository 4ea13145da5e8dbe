#include <catch2/catch.hpp>

#include "adapters/sql/java_properties.hpp"
#include "adapters/sql/java_settings.hpp"
#include "fixture.hpp"
#include "tests/support/database_servers.hpp"

namespace xsparql::testing {
namespace {

using Catch::Contains;

constexpr const char* letter_table = "CREATE TABLE t (v VARCHAR(9)); INSERT INTO t VALUES ('a');";

sql::JavaSettings settings_for(Backend backend) {
  const DatabaseServer& server = server_of(backend);
  return {.driver = backend == Backend::mariadb ? "mysql" : "psql",
          .server = server.address().host,
          .port = server.address().port,
          .name = server.last_database(),
          .user = server.address().user,
          .password = server.address().password};
}

std::string connection_error(sql::DatabaseOptions options) {
  return error_of([&] { Run(std::move(options)).databases().catalogue(""); });
}

Lines where_equal(Run& run, const std::string& table, std::string_view name,
                  std::string_view text) {
  return run.rows(select({name}, {compare(column(name), Comparator::equal, parameter())}), {table},
                  {Item::untyped(text)});
}

TEST_CASE("a run reads one snapshot of a server") {
  const Backend backend = GENERATE(Backend::postgresql, Backend::mariadb, Backend::odbc);
  CAPTURE(name_of(backend));
  Run run(backend, letter_table);
  CHECK(run.query("SELECT v FROM t") == Lines{"a"});
  const DatabaseServer& server = server_of(backend);
  server.execute(server.last_database(), "INSERT INTO t VALUES ('b');");
  CHECK(error_of([&] { run.query("SELECT w FROM t"); }) != "no error");
  CHECK(run.query("SELECT v FROM t") == Lines{"a"});
}

TEST_CASE("a dropped connection is an error from then on") {
  const Backend backend = GENERATE(Backend::postgresql, Backend::mariadb, Backend::odbc);
  CAPTURE(name_of(backend));
  Run run(backend, letter_table);
  const bool is_mariadb = backend == Backend::mariadb;
  const std::string cell =
      run.query(is_mariadb ? "SELECT connection_id()" : "SELECT pg_backend_pid()").at(0);
  const std::string id = cell.substr(0, cell.find('^'));
  const auto unfinished =
      backend == Backend::postgresql
          ? run.databases().query("SELECT generate_series(1, 1000)", run.context())
          : nullptr;
  const DatabaseServer& server = server_of(backend);
  server.execute(server.last_database(),
                 is_mariadb ? fmt::format("KILL {};", id)
                            : fmt::format("SELECT pg_terminate_backend({}, 60000);", id));
  for (int attempt = 0; attempt < 2; ++attempt) {
    const auto is_loss = Contains("lost the connection");
    if (unfinished) CHECK_THAT(error_of([&] { read_sorted(*unfinished); }), is_loss);
    CHECK_THAT(error_of([&] { run.query("SELECT v FROM t"); }), is_loss);
  }
}

TEST_CASE("the Java flags reach a server, and no failure shows the password") {
  const Backend backend = GENERATE(Backend::postgresql, Backend::mariadb);
  CAPTURE(name_of(backend));
  DatabaseServer& server = server_of(backend);
  server.create_database(letter_table);
  sql::JavaSettings settings = settings_for(backend);
  CHECK(Run({{{"", sql::database_url(settings)}}}).query("SELECT v FROM t") == Lines{"a"});
  CHECK_THAT(connection_error({.databases = {{"", sql::database_url(settings)}}, .sandbox = "."}),
             Contains("the sandbox allows no connection") && Contains("***"));

  settings.user = "o'neil";
  settings.password = "{x};é}' \"@";
  server.execute(settings.name,
                 backend == Backend::mariadb
                     ? R"(GRANT SELECT ON * TO "o'neil"@'127.0.0.1' IDENTIFIED BY '{x};é}'' "@';)"
                     : R"(CREATE USER "o'neil" PASSWORD '{x};é}'' "@';)");
  CHECK(connection_error({{{"", sql::database_url(settings)}}}) == "no error");

  settings.password = "hunter2";
  CHECK_THAT(connection_error({{{"", sql::database_url(settings)}}}),
             Contains("cannot connect") && Contains("o'neil") && !Contains("hunter2"));
}

TEST_CASE("an address that leads nowhere is an error without the password") {
  const ScratchFolder folder;
  const auto error = [](const std::string& url) { return connection_error({{{"", url}}}); };
  const std::string nowhere = "/x?host=" + folder.path();
  CHECK_THAT(error("postgres://me:hunter2@" + nowhere),
             Contains("cannot connect") && Contains("server runs") && !Contains("hunter2"));
  CHECK_THAT(error("postgres://me:hunter2@[" + nowhere), Contains("IPv6") && !Contains("hunter2"));
  for (const std::string password : {"hunter2@x", "hunter2/x", "hunter2%x"}) {
    CHECK_THAT(error("postgres://me:" + password + '@' + nowhere),
               Contains("not percent-encoded") && !Contains("hunter2"));
  }
  CHECK_THAT(error("odbc:Driver={No Such};PWD=hunter2"),
             Contains("MariaDB Unicode") && !Contains("hunter2"));
}

TEST_CASE("PostgreSQL's schemas and own types") {
  Run run(Backend::postgresql, R"(
      CREATE SCHEMA port;
      CREATE TYPE port.mood AS ENUM ('calm', 'cross');
      CREATE DOMAIN port.age AS integer;
      CREATE COLLATION port.loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
      CREATE TABLE port.t (mood port.mood, age port.age, name text COLLATE port.loose, at timestamptz,
                           day date, big numeric, odd numeric, list int[], clock timetz);
      INSERT INTO port.t VALUES ('calm', 7, 'Ann', '2020-01-01 00:30:00+01', '0044-03-15 BC',
          123456789012345678901234567890.10, 'NaN', '{1,2}', '10:00:00+05:30');
      CREATE TABLE "Twin" (); CREATE TABLE "TWIN" ();)");
  const auto all = run.prepare({.all_columns = true}, {"PORT.t"});
  CHECK(run.rows(*all) == Lines{"calm|7^^integer|Ann|2019-12-31T23:30:00Z^^dateTime|"
                                "-0043-03-15^^date|123456789012345678901234567890.1^^decimal|"
                                "NaN^^double|{1,2}|10:00:00+05:30^^time"});
  CHECK(all->columns()[0].type_name == "mood");
  CHECK(all->columns()[1].equality == sql::Equality::exact);
  CHECK(all->columns()[2].equality == sql::Equality::opaque);
  CHECK(where_equal(run, "port.t", "mood", "calm").size() == 1);
  CHECK(where_equal(run, "port.t", "mood", "glad").empty());
  CHECK(where_equal(run, "port.t", "name", "ANN").size() == 1);
  CHECK(where_equal(run, "port.t", "at", "2020-01-01T01:30:00+02:00").size() == 1);
  CHECK(where_equal(run, "port.t", "day", "-0043-03-15").size() == 1);
  CHECK(where_equal(run, "port.t", "clock", "10:00:00+05:30").size() == 1);
  CHECK(run.databases().query("SELECT mood FROM port.t", run.context())->columns()[0].type_name ==
        "mood");

  CHECK_THAT(error_of([&] { run.prepare({}, {"t"}); }), Contains("did you mean port.t?"));
  CHECK_THAT(error_of([&] { run.prepare({}, {"twin"}); }), Contains("ambiguous"));
  CHECK(run.databases().table({.name = "Twin"}).name == "Twin");
  CHECK(run.query("SELECT count(*) <= 2 FROM pg_cursors") == Lines{"true^^boolean"});
}

TEST_CASE("PostgreSQL's text arrives as UTF-8 or not at all") {
  DatabaseServer& server = server_of(Backend::postgresql);
  for (const std::string encoding : {"latin1", "sql_ascii"}) {
    server.execute("postgres",
                   fmt::format("CREATE DATABASE {0} TEMPLATE template0 ENCODING {0};", encoding));
    server.execute(encoding, R"(CREATE TABLE t (v text); INSERT INTO t VALUES (E'Zo\xEB');)");
  }
  Run latin({{{"", server.url("latin1")}}});
  CHECK(where_equal(latin, "t", "v", "Zoë") == Lines{"Zoë"});
  CHECK(where_equal(latin, "t", "v", "😀").empty());
  CHECK_THAT(error_of([&] { Run({{{"", server.url("sql_ascii")}}}).rows(select({"v"}), {"t"}); }),
             Contains("column v of table t holds text that is not UTF-8"));
}

TEST_CASE("MariaDB's own types and collations") {
  Run run(Backend::mariadb, R"(
      CREATE TABLE t (a VARCHAR(9), b VARCHAR(9) COLLATE utf8mb4_bin, c VARCHAR(9) CHARSET latin1,
                      d BIGINT UNSIGNED, e BIT(1), f BIT(9), g YEAR, h ENUM('x', 'yy'), i DATE,
                      j TIME, k DECIMAL(40,5), l TINYINT, m INT(4) ZEROFILL, n BIT(1));
      INSERT INTO t VALUES ('Ann', 'b', 'é', 18446744073709551615, 1, 257, 2007, 'x', '2020-00-00',
                            '100:00:00', 12345678901234567890123456789012345.5, 1, 7, 0);)");
  const auto all = run.prepare({.all_columns = true}, {"t"});
  const Lines row{
      "Ann|b|é|18446744073709551615^^integer|true^^boolean|0101^^hexBinary|"
      "2007^^integer|x|2020-00-00|100:00:00|"
      "12345678901234567890123456789012345.5^^decimal|1^^integer|7^^integer|false^^boolean"};
  CHECK(run.rows(*all) == row);
  CHECK(run.query("SELECT * FROM t") == row);
  CHECK(all->columns()[0].equality == sql::Equality::opaque);
  CHECK(all->columns()[1].equality == sql::Equality::opaque);
  CHECK(where_equal(run, "t", "a", "ANN ") == Lines{"Ann"});
  CHECK(where_equal(run, "t", "c", "é").size() == 1);
  CHECK(where_equal(run, "t", "c", "😀").empty());
  CHECK(where_equal(run, "t", "d", "18446744073709551615").size() == 1);
  CHECK(where_equal(run, "t", "d", "18446744073709551614").empty());
  CHECK(where_equal(run, "t", "e", "true").size() == 1);

  CHECK(run.query("SELECT concat(a, char(0 USING utf8mb4), b) FROM t") ==
        Lines{std::string("Ann\0b", 5)});

  const ScratchFolder folder;
  const std::string dump = fmt::format("SELECT a FROM t INTO OUTFILE '{}'", folder.path("dump"));
  CHECK_THAT(error_of([&] { run.query(dump); }), Contains("read-only"));
}

TEST_CASE("Java's settings become a URL") {
  const std::vector<std::string> drivers{
      "FreeTDS", "MySQL ODBC 8.0 ANSI Driver", "MySQL ODBC 8.0 Unicode Driver",
      "ODBC Driver 17 for SQL Server", "ODBC Driver 18 for SQL Server"};
  sql::JavaSettings settings{.driver = "psql", .name = "a/b", .user = "me", .password = "p@;}"};
  CHECK(sql::database_url(settings) == "postgresql://me:p%40%3B%7D@localhost/a%2Fb");
  settings.driver = "mysql";
  settings.port = "99";
  CHECK(sql::database_url(settings, drivers) ==
        "odbc:Driver={MySQL ODBC 8.0 Unicode Driver};Server=127.0.0.1;Port=99;Database=a/b;UID=me;"
        "PWD={p@;}}}");
  CHECK_THAT(error_of([&] { sql::database_url(settings, {}); }), Contains("odbc-mariadb"));
  settings.driver = "sqlserver";
  settings.instance = "main";
  CHECK_THAT(sql::database_url(settings, drivers),
             Contains("Driver={ODBC Driver 18 for SQL Server};Server=localhost\\main,99;"));
  CHECK_THAT(error_of([&] { sql::database_url(settings, {}); }), Contains("tdsodbc"));
}

TEST_CASE("a properties file has Java's syntax") {
  Lines entries;
  for (const sql::Property& property : sql::parse_java_properties(
           "# no \\\n  a = 1 \r! no\r\n\nb:2\nc   3\nd\\ \\=e==\\t\\u00e9\\ud83d\\ude00\\\\\n"
           "f = x\\\n    # y\\\n\ng\nh = \\",
           "p")) {
    entries.push_back(
        fmt::format("{} [{}] [{}]", property.place.line, property.key, property.value));
  }
  CHECK(entries == Lines{"2 [a] [1 ]", "5 [b] [2]", "6 [c] [3]", "7 [d =e] [=\té😀\\]",
                         "8 [f] [x# y]", "11 [g] []", "12 [h] []"});

  sql::JavaSettings settings{.server = "kept", .user = "replaced"};
  const auto read = [&](std::string_view text) {
    return error_of([&] { sql::read_java_settings(text, "db.properties", settings); });
  };
  CHECK_THAT(read("dbDriver=psql\n"), Contains("db.properties") && Contains("no dbName"));
  CHECK_THAT(read("\ndbDriver=oracle"), Contains("db.properties:2") && Contains("sqlserver"));
  CHECK_THAT(read("\n\ndbPort=x"), Contains("db.properties:3"));
  CHECK_THAT(read("dbPasswd=hunter2\\user"), Contains("db.properties:1") && !Contains("hunter2"));
  CHECK(read("dbDriver=mysql \r\ndbName=n\r\ndbUser=Zoë\r\nother=1") == "no error");
  CHECK(settings.driver + settings.server + settings.user == "mysqlkeptZoë");
}

}  // namespace
}  // namespace xsparql::testing
