#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>

#include "case_file.hpp"
#include "fixtures.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::testing {
namespace {

namespace fs = std::filesystem;

// An example's program X.* has its result in expected/X.*.
std::string expected_result(const fs::path& program) {
  for (const auto& entry : fs::directory_iterator(program.parent_path() / "expected")) {
    if (entry.path().stem() == program.stem()) return read_file(entry.path());
  }
  throw std::runtime_error("no result is expected of " + program.string());
}

HttpResponse answer_about_places(const HttpRequest& request) {
  const Outcome outcome = run_xsparql({"--lang", "sparql", "--data", "places.ttl", "--to", "srj"},
                                      "examples/pizza", request.parameter("query"));
  return {.body = outcome.output, .media_type = "application/sparql-results+json"};
}

void check_example(const fs::path& program, std::vector<std::string> arguments) {
  CAPTURE(program, arguments);
  const bool is_federated = program.parent_path().filename() == "federation";
  const HttpServer server(is_federated ? answer_about_places : serve_folder(program.parent_path()));
  if (is_federated)
    arguments.push_back("--resolve=http://127.0.0.1:7070/sparql=" + server.url("/sparql"));
  if (read_file(program).find("$server external") != std::string::npos)
    arguments.push_back("server=" + server.url());
  std::ifstream more(fs::path(program).replace_extension(".args"));
  for (std::string argument; more >> argument;) arguments.push_back(argument);
  arguments.push_back(program);
  const Outcome outcome = run_xsparql(arguments, ".");
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.errors, Catch::Equals(""));
  CHECK_THAT(outcome.output, Catch::Equals(expected_result(program)));
}

}  // namespace

TEST_CASE("every example gives its expected result") {
  for (const std::string extension : {".xsparql", ".rq", ".anql"}) {
    for (const std::string& program : files_under("examples", extension)) {
      check_example(program, {});
      check_example(program, {"--no-optimize"});
    }
  }
}

TEST_CASE("the pizza examples give the same results on PostgreSQL") {
  for (const std::string& program : files_under("examples/pizza", ".xsparql")) {
    const std::string url = database_url("postgresql", "examples/pizza/clients.sql");
    check_example(program, {"--db", url});
    check_example(program, {"--db", url, "--no-optimize"});
  }
}

TEST_CASE("the ferry mappings give their expected results") {
  for (const std::string mapping : {"ports.ttl", "sailings.yml"})
    check_example("examples/ferries/" + mapping, {"--db", "examples/ferries/ferries.sql"});
}

TEST_CASE("the C++ examples give their expected results") {
  const std::string name = GENERATE("tour", "distances");
  const Outcome outcome = run_command({LIBRARY_EXAMPLES + name}, "examples/library");
  CHECK_THAT(outcome.errors, Catch::Equals(""));
  CHECK_THAT(outcome.output, Catch::Equals(expected_result("examples/library/" + name)));
}

TEST_CASE("GDAL reads the delivery map") {
  const ScratchFolder folder;
  REQUIRE(run_xsparql({"examples/pizza/map.xsparql", "-o", folder.path("map.kml")}, ".").status ==
          0);
  const Outcome read = run_command({"ogrinfo", "-ro", "-al", "map.kml"}, folder.path());
  CHECK(read.status == 0);
  CHECK_THAT(read.output, Catch::Contains("Feature Count: 3"));
  for (const std::string part :
       {"Name (String) = Ada", "POINT (-9.0568 53.2707)", "Name (String) = Brendan",
        "POINT (-9.0789 53.2609)", "Name (String) = Siobhán", "POINT (-8.9297 53.2683)"}) {
    CHECK_THAT(read.output, Catch::Contains(part));
  }
}

}  // namespace xsparql::testing
