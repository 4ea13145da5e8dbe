#include <catch2/catch.hpp>
#include <csignal>
#include <deque>

#include "fixtures.hpp"
#include "tests/support/tcp_relay.hpp"

// What must hold however a run ends.
namespace xsparql::testing {
namespace {

using Catch::Contains;
using Words = std::vector<std::string>;

Words xsparql_with(Words arguments) {
  arguments.insert(arguments.begin(), XSPARQL_PROGRAM);
  return arguments;
}

// The shell's "$@" is the program with these arguments.
Words in_shell(const std::string& script, const Words& arguments) {
  Words command{"bash", "-c", script, "bash", XSPARQL_PROGRAM};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return command;
}

bool has_traced(const Process& process) {
  return process.runs_until([&] { return process.errors().find("here") != std::string::npos; });
}

std::string numbered_statements(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += "<x:s> <x:p> \"" + std::to_string(i) + "\" .\n";
  return text;
}

// A sanitizer's own memory would count.
#ifndef XSPARQL_SANITIZED
TEST_CASE("the memory limit ends a run, and names what filled the memory") {
  const ScratchFolder folder;
  folder.write("data.nt", numbered_statements(2000));
  const auto [program, blamed] = GENERATE(table<std::string, std::string>({
      {"for $i in 1 to 9999999999 group by $k := $i return $k", "in `group by`"},
      {"for $a in 1 to 100 for $b in 1 to 3000000 where $a = -$b return $b", "in this join"},
      {"reverse(1 to 500000000)", "in this range"},
      {"let $s := string-join(1 to 50000) return string-join((1 to 50000) ! $s)", "in this call"},
      {"reverse(for $i in 1 to 9999999999 return <a>{$i}</a>)", "in this"},
      {"count(<a>{(1 to 9999999999) ! <b/>}</a>/b)", "in this"},
      {"select distinct * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } offset 9999999999", "in `distinct`"},
  }));
  CAPTURE(program);
  const bool is_sparql = program.starts_with("select");
  const Outcome outcome = run_xsparql(
      {"--memory-limit", "24M", "--data", "data.nt", "--lang", is_sparql ? "sparql" : "xquery",
       "-e", is_sparql ? program : "try { " + program + " } catch * { 0 }"},
      folder.path());
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Contains("more memory than its limit of 24 MiB") && Contains(blamed) &&
                                 Contains("--memory-limit"));
}

TEST_CASE("a sort that is larger than the memory uses the disk, and leaves nothing there") {
  const ScratchFolder folder;
  // 100 MB of text. As 7919 is prime to 20000, the keys are 0 to 19999, each once.
  const std::string sort = R"(let $pad := string-join((1 to 5000) ! 'x')
      for $i in 1 to 20000 let $k := $i * 7919 mod 20000, $text := $k || $pad
      order by $k count $n )";
  const auto command = [&](const std::string& rest) {
    return in_shell(R"(TMPDIR=. exec "$@")", {"--memory-limit", "40M", "-e", sort + rest});
  };
  const Outcome outcome = run_command(
      command("where $n mod 5000 = 0 or $text != ($n - 1) || $pad return $k"), folder.path());
  CHECK(outcome.errors.empty());
  CHECK(outcome.output == "4999 9999 14999 19999\n");

  Process killed(command("return ($text, trace(0, 'here'), (1 to 9999999999)[. < 0])"),
                 folder.path());
  REQUIRE(has_traced(killed));
  killed.signal(SIGKILL);
  killed.wait();
  CHECK(folder.names().empty());
}
#endif

TEST_CASE("a signal leaves the output file as it was, and nothing beside it") {
  const int signal = GENERATE(SIGINT, SIGTERM, SIGKILL);
  const std::string name = GENERATE("out.nt", "out.xstore");
  CAPTURE(signal, name);
  const ScratchFolder folder;
  folder.write(name, "old");
  Process process(xsparql_with({"-o", name, "-e", R"(for $i in 1 to 9999999999
      construct { <x:s> <x:p> {if ($i = 10000) then trace($i, 'here') else $i} })"}),
                  folder.path());
  REQUIRE(has_traced(process));
  process.signal(signal);
  const Outcome outcome = process.wait();
  CHECK(outcome.status == (signal == SIGKILL ? 128 + SIGKILL : 1));
  if (signal != SIGKILL) CHECK_THAT(outcome.errors, Contains("the run was cancelled"));
  CHECK(folder.read(name) == "old");
  CHECK(folder.names() == Words{name});
}

TEST_CASE("a full disk leaves an output or a store file as it was") {
  const ScratchFolder folder;
  folder.write("data.nt", numbered_statements(2000));
  REQUIRE(run_xsparql({"convert", "data.nt", "-o", "data.xstore"}, folder.path()).status == 0);
  const std::string store = folder.read("data.xstore");
  const Words arguments = GENERATE(Words{"convert", "data.xstore", "-o", "data.nt"},
                                   Words{"convert", "data.nt", "-o", "data.xstore"},
                                   Words{"--lang", "update", "--data", "data.xstore", "--in-place",
                                         "-e", "insert data { <x:a> <x:b> 1 }"});
  // To a writer, a size limit is a full disk.
  const Outcome outcome =
      run_command(in_shell(R"(ulimit -f 4; exec "$@")", arguments), folder.path());
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Contains("cannot write"));
  CHECK((folder.read("data.xstore") == store));
  CHECK((folder.read("data.nt") == numbered_statements(2000)));
  CHECK(folder.names() == Words{"data.nt", "data.xstore"});
}

TEST_CASE("updates in place take turns, and a killed one changes nothing") {
  const ScratchFolder folder;
  folder.write("data.nt", numbered_statements(2000) + "<x:c> <x:n> \"0\" .\n");
  REQUIRE(run_xsparql({"convert", "data.nt", "-o", "data.xstore"}, folder.path()).status == 0);
  const auto update = [](const std::string& text) {
    return xsparql_with({"--lang", "update", "--data", "data.xstore", "--in-place", "-e", text});
  };
  Process endless(
      update("delete where { <x:c> ?p ?o }; insert { <x:a> <x:b> 1 } where "
             "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l filter(concat(?c, ?f, ?i, ?l) = '') }"),
      folder.path());
  REQUIRE(endless.runs_until([&] {
    return run_command({"flock", "--nonblock", "data.xstore", "true"}, folder.path()).status != 0;
  }));
  std::deque<Process> updates;
  for (int i = 0; i < 6; ++i) {
    updates.emplace_back(update("delete { ?c <x:n> ?n } insert { ?c <x:n> ?more } "
                                "where { ?c <x:n> ?n bind(concat(?n, '+') as ?more) }"),
                         folder.path());
  }
  endless.signal(SIGKILL);
  for (Process& process : updates) CHECK(process.wait().errors.empty());
  CHECK(run_xsparql(
            {"--data", "data.xstore", "-e", "for $n where { <x:c> <x:n> $n } return string($n)"},
            folder.path())
            .output == "0++++++\n");
}

TEST_CASE("a closed pipe ends the run quietly") {
  const std::string result = GENERATE("return <a>{$i}</a>", "construct { <x:s> <x:p> {$i} }");
  Words arguments{"-e", "for $i in 1 to 9999999999 " + result};
  if (result.starts_with("construct")) arguments.insert(arguments.end(), {"--to", "ntriples"});
  const Outcome outcome =
      run_command(in_shell(R"(set -o pipefail; "$@" | head -c 1)", arguments), ".");
  CHECK(outcome.status == 0);
  CHECK(outcome.output == "<");
  CHECK(outcome.errors.empty());
}

// A database on a server, by one of the three ways to reach one.
struct ServedDatabase {
  ServedDatabase(const std::string& driver, std::string_view script)
      : server(server_for(driver == "mariadb" ? "mariadb" : "postgresql")),
        url(server.create_database(script)) {
    if (driver == "odbc")
      url = dynamic_cast<PostgresqlServer&>(server).odbc_url(server.last_database());
  }

  DatabaseServer& server;
  std::string url;
};

constexpr const char* ten_digits = R"(CREATE TABLE d (n INTEGER);
    INSERT INTO d VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
    CREATE VIEW many AS SELECT a.n + b.n + c.n + e.n + f.n AS n FROM d a, d b, d c, d e, d f;)";
constexpr const char* endless_sql = "SELECT sum(a.n % (b.n + c.n + 1)) FROM many a, many b, many c";

std::string row_count(const std::string& sql) {
  return "count(for row $r from sqlQuery(\"" + sql + "\") return $r)";
}

TEST_CASE("a database connection that is cut is a failure, and never a shorter result") {
  const std::string driver = GENERATE("postgresql", "mariadb", "odbc");
  CAPTURE(driver);
  ServedDatabase database(driver, ten_digits);
  const std::string& port = database.server.address().port;
  const TcpRelay relay(std::stoi(port), 100'000);
  database.url.replace(database.url.find(port), port.size(), std::to_string(relay.port()));
  const Outcome outcome =
      run_xsparql({"--db", database.url, "-e", "count(for n from many return string($n))"}, ".");
  CHECK(outcome.status == 1);
  CHECK(outcome.output.empty());
  CHECK_THAT(outcome.errors,
             Contains("lost the connection") && !Contains(database.server.address().password));
}

TEST_CASE("Ctrl-C cancels the statement on the server") {
  const std::string driver = GENERATE("postgresql", "mariadb", "odbc");
  CAPTURE(driver);
  const ServedDatabase database(driver, ten_digits);
  const std::string running =
      row_count(driver == "mariadb"
                    ? "SELECT 1 FROM information_schema.processlist WHERE db = database() AND id "
                      "<> connection_id() AND command = 'Execute' AND info LIKE 'SELECT sum%'"
                    : "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid "
                      "<> pg_backend_pid() AND state = 'active' AND (query LIKE '%FETCH%' OR query "
                      "LIKE '%SELECT sum%')");
  const auto statements = [&] {
    return run_xsparql({"--db", database.url, "-e", running}, ".").output;
  };
  Process process(xsparql_with({"--db", database.url, "-e", row_count(endless_sql)}), ".");
  REQUIRE(process.runs_until([&] { return statements() == "1\n"; }));
  process.signal(SIGINT);
  CHECK_THAT(process.wait().errors, Contains("the run was cancelled, in this SQL query"));
  CHECK(statements() == "0\n");
}

TEST_CASE("Ctrl-C cancels a statement in SQLite") {
  const ScratchFolder folder;
  Process process(
      xsparql_with({"--db", folder.write("digits.sql", ten_digits), "-e",
                    "trace(" + row_count("SELECT 1") + ", 'here'), " + row_count(endless_sql)}),
      ".");
  REQUIRE(has_traced(process));
  process.signal(SIGINT);
  CHECK_THAT(process.wait().errors, Contains("the run was cancelled, in this"));
}

TEST_CASE("an HTTP answer that is cut is a failure in every reader") {
  const std::string statements = numbered_statements(1000);
  const HttpServer server([&](const HttpRequest& request) -> HttpResponse {
    std::string table = "?a\n";
    for (int i = 0; i < 1000; ++i) table += "1\n";
    // Each is cut at the end of a line, where what has come is valid.
    if (request.path == "/a.nt")
      return {.body = statements, .break_after = statements.find('\n') + 1};
    if (request.path == "/a.xml")
      return {.body = "<a/>\n" + std::string(1000, '\n'), .break_after = 5};
    if (request.path == "/a.json")
      return {.body = "[1]\n" + std::string(1000, '\n'), .break_after = 4};
    return {.body = table, .media_type = "text/tab-separated-values", .break_after = 1003};
  });
  const auto map_of = [&](const std::string& path, const std::string& iterator,
                          const std::string& reference) {
    return Words{"--lang", "mapping", "-e",
                 "mappings: {m: {sources: [['" + server.url(path) + "', '" + iterator +
                     "']], s: urn:s, po: [[urn:p, '$(" + reference + ")']]}}"};
  };
  const std::vector<Words> commands{
      Words{"convert", server.url("/a.nt")},
      Words{"convert", server.url("/a.nt"), "--skip-bad-records"},
      Words{"-e", "count(unparsed-text-lines('" + server.url("/a.nt") + "'))"},
      Words{"-e", "count(xsparql:csv-doc('" + server.url("/a.tsv") + "'))", "--skip-bad-records"},
      Words{"-e", "doc('" + server.url("/a.xml") + "')"},
      Words{"-e", "json-doc('" + server.url("/a.json") + "')"},
      map_of("/a.tsv~csv", "", "?a"),
      map_of("/a.xml~xpath", "/a", "."),
      map_of("/a.json~jsonpath", "$[*]", "$"),
      Words{"--lang", "update", "-e", "load <" + server.url("/a.nt") + ">"},
      Words{"--lang", "sparql", "-e",
            "select * { service <" + server.url("/") + "> { ?a ?b ?c } }"}};
  for (const Words& arguments : commands) {
    CAPTURE(arguments);
    const Outcome outcome = run_xsparql(arguments, ".");
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.errors, Contains("broke off"));
  }
}

TEST_CASE("the environment sets the limits of HTTP, and whom HTTPS trusts") {
  const ScratchFolder folder;
  const HttpServer server(
      [](const HttpRequest& request) -> HttpResponse {
        // The server would compress a text.
        return {.body = request.path == "/long" ? std::string(1'100'000, 'x') : "ok",
                .media_type = "application/octet-stream"};
      },
      HttpServer::Security::tls);
  const std::string trust = "SSL_CERT_FILE=" + folder.write("ca.pem", server.certificate());
  const auto fetch = [&](const std::string& settings, const std::string& url) {
    const Outcome outcome =
        run_command(in_shell("unset CURL_CA_BUNDLE SSL_CERT_FILE; " + settings + R"( exec "$@")",
                             {"-e", "unparsed-text('" + url + "')"}),
                    ".");
    return outcome.output.substr(0, 100) + outcome.errors;
  };
  CHECK(fetch(trust, server.url()) == "ok\n");
  CHECK_THAT(fetch("", server.url()), Contains("certificate") && Contains("SSL_CERT_FILE"));
  CHECK_THAT(fetch(trust + " XSPARQL_HTTP_MAX_MIB=1", server.url("/long")),
             Contains("limit of 1048576 bytes"));
  CHECK(fetch(trust + " XSPARQL_HTTP_MAX_MIB=2", server.url("/long")) == std::string(100, 'x'));
  CHECK_THAT(fetch("XSPARQL_HTTP_TIMEOUT=soon", server.url()), Contains("whole number of seconds"));
}

TEST_CASE("no message and no plan shows a password") {
  const HttpServer server([](const HttpRequest&) { return HttpResponse{.status = 403}; });
  const std::string address = server.url("/?key=hunter2").insert(7, "me:hunter2@");
  const ScratchFolder folder;
  const std::string database = "postgresql://me:hunter2@/x?host=" + folder.path();
  folder.write("db.properties", "dbDriver=none\ndbName=x\ndbPasswd=hunter2\\u12");
  folder.write("map.ttl", R"(@prefix d: <http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#> .
      <db> d:password "hunter2" oops .)");
  const std::string service = "select * { service <" + address + "> { ?a ?b ?c } }";
  const std::vector<Words> commands{
      Words{"-e", "declare option xsparql:db '" + database + "'; for a from t return $a"},
      Words{
          "-e",
          "declare option xsparql:db 'odbc:Driver={No Such};PWD=hunter2'; for a from t return $a"},
      Words{"--bd=" + database},
      Words{"--dbConfig", "db.properties", "-e", "1"},
      Words{"map", "map.ttl"},
      Words{"-e", "doc('" + address + "')"},
      Words{"-e", "xs:integer('" + address + "')"},
      Words{"explain", "-e", "doc('" + address + "')"},
      Words{"explain", "--to", "dot", "--lang", "sparql", "-e", service},
      Words{"--lang", "sparql", "-e", service},
      Words{"--profile", "-e", "doc-available('" + address + "')"},
      Words{"explain", "-u", address, "-e", "for $a where { $a $b $c } return $a"}};
  for (const Words& arguments : commands) {
    CAPTURE(arguments);
    const Outcome outcome = run_xsparql(arguments, folder.path());
    CHECK((outcome.status != 0) == (arguments[0] != "explain" && arguments[0] != "--profile"));
    CHECK_THAT(outcome.output + outcome.errors, !Contains("hunter2"));
  }
}

TEST_CASE("the sandbox holds against every way to name a file or a server") {
  const ScratchFolder folder;
  const HttpServer server([](const HttpRequest&) { return HttpResponse{}; });
  folder.write("out/a.xml", "<a>private</a>");
  folder.write("out/a.ttl", "<x:a> <x:b> 'private' .");
  folder.write("out/a.csv", "a\nprivate");
  folder.write("out/a.xqm", "module namespace m = 'm'; declare function m:f() { 'private' };");
  folder.write("out/a.sql", "CREATE TABLE t (a); INSERT INTO t VALUES ('private');");
  folder.write("box/t.sql", "CREATE TABLE t (a);");
  folder.write("box/attach.sql",
               "ATTACH '../out/' || 'new.db' AS other; CREATE TABLE other.t (a);");
  folder.write("box/vacuum.sql", "CREATE TABLE t (a); VACUUM INTO '../out/new.db';");
  folder.write("box/entity.xml", "<!DOCTYPE a [<!ENTITY e SYSTEM '../out/a.xml'>]><a>&e;</a>");
  folder.write("box/dtd.xml", "<!DOCTYPE a SYSTEM '" + server.url() + "'><a/>");
  folder.write("box/map.yml",
               "mappings:\n  m:\n    sources: [['door/a.csv~csv']]\n"
               "    s: http://e/$(a)\n    po: [[http://e/p, $(a)]]\n");
  REQUIRE(run_command({"ln", "-s", "../out", "door"}, folder.path("box")).status == 0);
  const std::string rows = "for a from t return $a";
  const std::vector<Words> commands{
      Words{"-e", "doc('../out/a.xml')"},
      Words{"-e", "unparsed-text('none/../door/a.csv')"},
      Words{"-e", "collection('door')"},
      Words{"-e", "xsparql:csv-doc('door/a.csv')?a"},
      Words{"-e", "import module namespace m = 'm' at 'door/a.xqm'; m:f()"},
      Words{"-e", "import module namespace m = 'm' at '" + server.url() + "'; m:f()"},
      Words{"-e", "declare option xsparql:rules 'door/a.ttl'; 1"},
      Words{"-e", "for $o from <door/a.ttl> where { $s $p $o } return $o"},
      Words{"-e", "xsparql:map('map.yml')"},
      Words{"map", "map.yml"},
      Words{"--lang", "update", "-e", "load <../out/a.ttl>"},
      Words{"--lang", "update", "-e", "load <" + server.url() + ">"},
      Words{"--lang", "sparql", "-e", "ask { service <" + server.url() + "> { ?s ?p ?o } }"},
      Words{"--external-entities", "-e", "doc('entity.xml')"},
      Words{"--external-entities", "-e", "doc('dtd.xml')"},
      Words{"-e", "declare option xsparql:db 'none/../door/a.sql'; " + rows},
      Words{"--db", "attach.sql", "-e", rows},
      Words{"--db", "vacuum.sql", "-e", rows},
      Words{"--db", "t.sql", "-e", row_count("SELECT 1; ATTACH '../out/new.db' AS other")}};
  for (Words arguments : commands) {
    CAPTURE(arguments);
    arguments.insert(arguments.end(), {"--sandbox", "."});
    const Outcome outcome = run_xsparql(arguments, folder.path("box"));
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.errors, Contains("the sandbox") || Contains("may not reach other files") ||
                                   Contains("single statement"));
    CHECK_THAT(outcome.output + outcome.errors, !Contains("private"));
    CHECK(!folder.has("out/new.db"));
    CHECK(server.requests().empty());
  }
}

TEST_CASE("RDF is refused for a table's file, which stays as it was") {
  const ScratchFolder folder;
  folder.write("x.csv", "old");
  folder.write("a.nt", numbered_statements(1));
  Words arguments =
      GENERATE(Words{"-e", "construct { <x:a> <x:b> 1 }"}, Words{"convert", "a.nt"},
               Words{"--lang", "sparql", "--data", "a.nt", "-e", "construct where { ?s ?p ?o }"});
  arguments.insert(arguments.end(), {"-o", "x.csv"});
  const Outcome outcome = run_xsparql(arguments, folder.path());
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, Contains("the result is RDF, which cannot be written as csv"));
  CHECK(folder.read("x.csv") == "old");
}

}  // namespace
}  // namespace xsparql::testing
