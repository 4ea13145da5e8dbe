#include <fmt/core.h>
#include <sqlite3.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <sstream>

#include "tests/support/database_servers.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"
#include "xsparql/xsparql.hpp"

// What the file-based cases cannot show of mappings: it takes a second connection, or many rows.
namespace xsparql::testing {
namespace {

using Lines = std::vector<std::string>;

Lines mapped_lines(const std::string& mapping, Options options, RunOptions run = {}) {
  options.language = mapping.empty() ? "direct-mapping" : "mapping";
  std::string output;
  run.write = [&](std::string_view bytes) { output += bytes; };
  Program(Source::from_text(mapping), options).run(run);
  std::istringstream stream(output);
  Lines lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  std::sort(lines.begin(), lines.end());
  return lines;
}

class LiveDatabase {
 public:
  LiveDatabase(const std::string& system, const std::string& script) {
    if (system == "sqlite") {
      url_ = folder_.path("live.sqlite");
      execute("PRAGMA journal_mode = WAL;" + script);
      return;
    }
    server_ = system == "mariadb" ? static_cast<DatabaseServer*>(&mariadb()) : &postgresql();
    url_ = server_->create_database(script);
    name_ = server_->last_database();
    if (system == "postgresql-odbc") url_ = postgresql().odbc_url(name_);
  }

  Options options() const { return {.base = "urn:x/", .databases = {{"", url_}}}; }

  // On a connection of its own.
  void execute(const std::string& script) const {
    if (server_ != nullptr) return server_->execute(name_, script);
    sqlite3* connection = nullptr;
    sqlite3_open(url_.c_str(), &connection);
    const int status = sqlite3_exec(connection, script.c_str(), nullptr, nullptr, nullptr);
    sqlite3_close(connection);
    if (status != SQLITE_OK) throw std::runtime_error(sqlite3_errstr(status));
  }

 private:
  static PostgresqlServer& postgresql() {
    static PostgresqlServer server;
    return server;
  }
  static MariadbServer& mariadb() {
    static MariadbServer server;
    return server;
  }

  ScratchFolder folder_;
  DatabaseServer* server_ = nullptr;
  std::string name_;
  std::string url_;
};

TEST_CASE("the printed Direct Mapping gives the same graph") {
  const auto [system, folder, schemas] = GENERATE(table<std::string, std::string, Lines>({
      {"sqlite", "sql", {}},
      {"sqlite", "sqlite", {}},
      {"postgresql", "sql", {}},
      {"postgresql", "schemas", {"Häfen"}},
      {"postgresql", "schemas", {"Häfen", "public"}},
      {"mariadb", "sql", {}},
  }));
  CAPTURE(system, folder, schemas);
  const LiveDatabase database(system,
                              read_file("tests/cases/mappings/" + folder + "/database.sql"));
  Options options = database.options();
  options.schemas = schemas;
  std::string r2rml;
  print_direct_mapping(options, {.write = [&](std::string_view bytes) { r2rml += bytes; }});
  const Lines direct = mapped_lines("", options);
  CHECK(direct.size() > 5);
  CHECK(mapped_lines(r2rml, database.options()) == direct);
}

// The table `big` is more than a batch, a page or a block of any driver, and is joined as it is
// read.
TEST_CASE("a mapping reads each row of one snapshot once") {
  const std::string system = GENERATE("sqlite", "postgresql", "postgresql-odbc", "mariadb");
  CAPTURE(system);
  constexpr int side = 180;
  std::string numbers;
  Lines expected;
  for (int a = 0; a < side; ++a) {
    numbers += fmt::format("{}({})", a == 0 ? "" : ", ", a);
    for (int b = 0; b < side; ++b)
      expected.push_back(fmt::format("<urn:{0}/a-long-name-{1}> <urn:in> <urn:{0}> .", a, b));
  }
  expected.emplace_back("<urn:before> <urn:in> <urn:late> .");
  std::sort(expected.begin(), expected.end());
  const LiveDatabase database(
      system,
      fmt::format(R"(
      CREATE TABLE n (id INTEGER PRIMARY KEY); INSERT INTO n VALUES {};
      CREATE TABLE big (a INTEGER, b VARCHAR(20), PRIMARY KEY (a, b));
      INSERT INTO big SELECT x.id, {} FROM n x, n y;
      CREATE TABLE late (word VARCHAR(9)); INSERT INTO late VALUES ('before'); {};)",
                  numbers,
                  system == "mariadb" ? "CONCAT('a-long-name-', y.id)" : "'a-long-name-' || y.id",
                  system == "mariadb" ? "ANALYZE TABLE big" : "ANALYZE"));
  bool has_changed = false;
  const auto change = [&](std::uint64_t) {
    if (!std::exchange(has_changed, true))
      database.execute("UPDATE late SET word = 'after'; DELETE FROM big WHERE a > 170;");
  };
  const std::string mapping = R"(
mappings:
  n: {sources: [{table: n}], s: 'urn:$(id)'}
  big:
    sources: [{table: big}]
    s: urn:$(a)/$(b)
    po: [{p: urn:in, o: {mapping: n, condition: {fn: equal, pms: [[str1, $(a)], [str2, $(id)]]}}}]
  late: {sources: [{table: late}], s: 'urn:$(word)', po: [[urn:in, urn:late~iri]]})";
  const bool is_as_before =
      mapped_lines(mapping, database.options(), {.progress = change}) == expected;
  CHECK(is_as_before);
  CHECK(
      mapped_lines("mappings:\n  m: {sources: [{table: late}], s: 'urn:$(word)', po: [[urn:p, x]]}",
                   database.options()) == Lines{"<urn:after> <urn:p> \"x\" ."});
}

TEST_CASE("the last count is of the statements that were written") {
  const std::string format = GENERATE("nquads", "turtle", "xstore");
  const bool keeps_duplicates = format == "nquads" && GENERATE(false, true);
  const ScratchFolder folder;
  const std::string mapping =
      fmt::format("mappings:\n  m: {{sources: [{}], s: 'urn:$(k)', po: [[a, urn:C]]}}",
                  folder.write("keys.csv", "k\n1\n2\n1\n"));
  std::uint64_t last = 0;
  mapped_lines(mapping, {},
               {.to = format,
                .keep_duplicates = keeps_duplicates,
                .progress = [&](std::uint64_t count) { last = count; }});
  CHECK(last == (keeps_duplicates ? 3U : 2U));
}

TEST_CASE("a source may be a SPARQL service, read as solutions or as a file") {
  const auto [results, source, reference] = GENERATE(table<std::string, std::string, std::string>({
      {"srj", "", "who"},
      {"csv", "rml:referenceFormulation ql:CSV", "who"},
      {"srj", "rml:referenceFormulation ql:JSONPath; rml:iterator '$.results.bindings[*]'",
       "who.value"},
      {"srx", "rml:referenceFormulation ql:XPath; rml:iterator '/sparql/results/result'",
       "binding[@name='who']/uri"},
  }));
  CAPTURE(source);
  const HttpServer server([format = results](const HttpRequest& request) {
    HttpResponse response{.media_type =
                              format == "srj" ? "application/sparql-results+json" : "text/plain"};
    Program(Source::from_text(request.parameter("query")),
            {.language = "sparql", .data = {"tests/cases/mappings/friends.ttl"}})
        .run({.write = [&](std::string_view bytes) { response.body += bytes; }, .to = format});
    return response;
  });
  const std::string mapping = fmt::format(R"(
      @prefix rr: <http://www.w3.org/ns/r2rml#> . @prefix rml: <http://semweb.mmlab.be/ns/rml#> .
      @prefix ql: <http://semweb.mmlab.be/ns/ql#> . @prefix sd: <http://www.w3.org/ns/sparql-service-description#> .
      [] rml:logicalSource [ rml:source [ sd:endpoint <{}> ];
           rml:query "select ?who {{ ?who <urn:age> ?age filter (?age + 1 > 8 && true) }}"; {} ];
        rr:subjectMap [ rml:reference "{}" ]; rr:predicateObjectMap [ rr:predicate <urn:p>; rr:object "x" ] .)",
                                          server.url("/sparql"), source, reference);
  CHECK(mapped_lines(mapping, {}) == Lines{"<urn:bob> <urn:p> \"x\" ."});
}

}  // namespace
}  // namespace xsparql::testing
