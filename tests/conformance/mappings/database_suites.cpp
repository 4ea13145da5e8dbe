#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "compiler/mappings/rule_graph.hpp"
#include "suites.hpp"
#include "tests/support/database_servers.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::conformance {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

testing::PostgresqlServer& postgresql_server() {
  static testing::PostgresqlServer server;
  return server;
}

// The URLs of a database that a script of standard SQL has filled, by the name of each system.
const std::map<std::string, std::string>& databases_for(const std::string& script_path) {
  testing::PostgresqlServer& postgresql = postgresql_server();
  static testing::MariadbServer mariadb;
  static const testing::ScratchFolder scratch;
  static std::map<std::string, std::map<std::string, std::string>> known;
  std::map<std::string, std::string>& urls = known[script_path];
  if (!urls.empty()) return urls;
  const std::string script = testing::read_file(script_path);
  urls["postgresql"] = postgresql.create_database(
      replaced(replaced(script, "VARBINARY(200)", "BYTEA"), "X'89", "'\\x89"));
  urls["postgresql-odbc"] = postgresql.odbc_url(postgresql.last_database());
  urls["mariadb-odbc"] = mariadb.create_database(script);
  // The suites' queries are standard SQL, and their results have CHAR's padding.
  mariadb.execute(mariadb.last_database(),
                  "SET GLOBAL sql_mode = 'ANSI_QUOTES,PIPES_AS_CONCAT,PAD_CHAR_TO_FULL_LENGTH';");
  urls["sqlite"] = scratch.write(std::to_string(known.size()) + ".sql",
                                 replaced(replaced(script, " cascade", ""), " CASCADE", ""));
  return urls;
}

Item manifest_value(const mappings::RuleGraph::Resource& resource, std::string_view name) {
  for (const mappings::RuleGraph::Statement& statement : resource.statements) {
    if (mappings::local_name(statement.iri) == name) return statement.object;
  }
  return {};
}

std::string manifest_text(const mappings::RuleGraph::Resource& resource, std::string_view name) {
  const Item value = manifest_value(resource, name);
  return std::string(view_of(value).text);
}

}  // namespace

std::string postgresql_database(const std::string& script) {
  return postgresql_server().create_database(script);
}

void run_r2rml(const std::string& folder, Report& report) {
  mappings::RuleGraph manifest;
  read_rdf_file(folder + "manifest.ttl", manifest);
  for (const mappings::RuleGraph::Resource& test : manifest.resources()) {
    const std::string document = manifest_text(test, "mappingDocument");
    if (document.empty()) continue;
    const std::string name = manifest_text(test, "identifier");
    const std::string home = folder + name + '/';
    const std::string script =
        manifest_text(manifest[manifest_value(test, "database")], "sqlScriptFile");
    std::optional<std::string> expected;
    if (manifest_text(test, "hasExpectedOutput") == "true")
      expected = home + manifest_text(test, "output");
    for (const auto& database : databases_for(fmt::format("{}databases/{}", folder, script))) {
      const std::string& system = database.first;
      const std::string variant = home + replaced(document, ".ttl", "-mysql.ttl");
      const bool has_variant = system == "mariadb-odbc" && std::filesystem::exists(variant);
      judge({system, fmt::format("{}/{}", system, name)}, report, [&] {
        return check_mapping(Source::from_file(has_variant ? variant : home + document),
                             {.base = usual_base, .databases = {{"", database.second}}}, expected);
      });
    }
  }
}

// Each case is run directly, and then as the R2RML that `--mapping` prints.
void run_direct_mapping(const std::string& folder, Report& report) {
  for (const std::string& name : entries_of(folder)) {
    const std::string home = folder + name + '/';
    if (!std::filesystem::exists(home + "create.sql")) continue;
    for (const auto& database : databases_for(home + "create.sql")) {
      judge({database.first, database.first + '/' + name}, report, [&] {
        Options options{
            .language = "direct-mapping", .base = usual_base, .databases = {{"", database.second}}};
        const std::string fault =
            check_mapping(Source::from_text(""), options, home + "directGraph.ttl");
        std::string r2rml;
        print_direct_mapping(options, {.write = [&](std::string_view bytes) { r2rml += bytes; }});
        options.language = "mapping";
        return fault + check_mapping(Source::from_text(r2rml), options, home + "directGraph.ttl");
      });
    }
  }
}

}  // namespace xsparql::conformance
