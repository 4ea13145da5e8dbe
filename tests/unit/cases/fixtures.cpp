#include "fixtures.hpp"

#include <filesystem>
#include <map>

#include "adapters/rdf/syntax.hpp"
#include "runtime/sources/context.hpp"
#include "tests/support/graph_comparison.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

void read_graph(const std::string& text, QuadSink& sink, Context& context) {
  const std::string whole =
      "@prefix : <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n" +
      text;
  MemoryInput input(whole, {.name = "graph", .uri = "http://example.org/", .extension = "ttl"});
  rdf::Syntax().read(input, sink, context);
}

}  // namespace

Outcome run_xsparql(std::vector<std::string> arguments, const std::string& folder,
                    const std::string& input) {
  arguments.insert(arguments.begin(), XSPARQL_PROGRAM);
  return run_command(arguments, folder, input);
}

DatabaseServer& server_for(const std::string& system) {
  if (system == "postgresql") {
    static PostgresqlServer server;
    return server;
  }
  static MariadbServer server;
  return server;
}

std::string database_url(const std::string& system, const std::string& script_path) {
  if (system == "sqlite") return std::filesystem::absolute(script_path);
  static std::map<std::pair<std::string, std::string>, std::string> urls;
  std::string& url = urls[{system, script_path}];
  if (url.empty()) url = server_for(system).create_database(read_file(script_path));
  return url;
}

HttpServer::Handler serve_folder(const std::string& folder) {
  return [folder](const HttpRequest& request) -> HttpResponse {
    const std::string path = folder + request.path;
    if (!std::filesystem::is_regular_file(path)) return {.status = 404, .body = "no such file"};
    return {.body = read_file(path), .media_type = "application/octet-stream"};
  };
}

std::string graph_difference(const std::string& expected, const std::string& actual) {
  Context context({});
  QuadCollector wanted;
  QuadCollector given;
  try {
    read_graph(expected, wanted, context);
    read_graph(actual, given, context);
  } catch (const Error& error) {
    return error.render();
  }
  return dataset_difference(wanted, given);
}

}  // namespace xsparql::testing
