#include <algorithm>
#include <catch2/catch.hpp>
#include <filesystem>

#include "case_file.hpp"
#include "fixtures.hpp"

namespace xsparql::testing {
namespace {

void check_has_lines(const std::string& text, const std::string& wanted) {
  for (const std::string& line : lines_of(wanted)) CHECK_THAT(text, Catch::Contains(line));
}

void check_plan(const std::string& plan, const std::string& wanted) {
  CAPTURE(plan);
  std::size_t from = 0;
  for (const std::string& line : lines_of(wanted)) {
    CAPTURE(line);
    if (line.starts_with('!')) {
      CHECK(plan.find(line.substr(1)) == std::string::npos);
    } else if (from != std::string::npos) {
      from = plan.find(line, from);
      CHECK(from != std::string::npos);
    }
  }
}

void check_section(const std::string& section, const std::string& wanted, const Outcome& outcome) {
  if (section == "output") {
    CHECK(lines_of(outcome.output) == lines_of(wanted));
  } else if (section == "lines") {
    CHECK_THAT(lines_of(outcome.output), Catch::UnorderedEquals(lines_of(wanted)));
  } else if (section == "graph") {
    CHECK_THAT(graph_difference(wanted, outcome.output), Catch::Equals(""));
  } else if (section == "error" || section == "usage" || section == "warning") {
    check_has_lines(outcome.errors, wanted);
  } else if (section != "plan" && section != "profile") {
    FAIL_CHECK("unknown section " << section);
  }
}

void check_outcome(const Case& test, const Outcome& outcome) {
  CAPTURE(outcome.output, outcome.errors);
  const int status =
      test.sections.contains("usage") ? 2 : static_cast<int>(test.sections.contains("error"));
  CHECK(outcome.status == status);
  if (outcome.status != status) return;
  if (status != 0) CHECK(outcome.output.empty());
  if (status == 0 && !test.sections.contains("warning")) CHECK(outcome.errors.empty());
  for (const auto& [section, wanted] : test.sections) check_section(section, wanted, outcome);
}

void run_with(const Case& test, const std::vector<std::string>& arguments) {
  const auto run = [&](const std::string& first) {
    std::vector<std::string> all = arguments;
    if (!first.empty()) all.insert(first == "explain" ? all.begin() : all.end(), first);
    return run_xsparql(all, test.folder, test.program);
  };
  for (const std::string flag : {"", "--no-optimize"}) {
    CAPTURE(flag);
    check_outcome(test, run(flag));
  }
  if (test.sections.contains("plan")) check_plan(run("explain").output, test.sections.at("plan"));
  if (test.sections.contains("profile"))
    check_plan(run("--profile").errors, test.sections.at("profile"));
}

void run_case(const Case& test) {
  INFO(test.title);
  CHECK_FALSE(test.sections.empty());
  std::vector<std::string> arguments = test.arguments;
  std::optional<HttpServer> server;
  for (std::string& argument : arguments) {
    const std::string_view marker = "{server}";
    const std::size_t at = argument.find(marker);
    if (at == std::string::npos) continue;
    if (!server) server.emplace(serve_folder(test.folder));
    argument.replace(at, marker.size(), "http://127.0.0.1:" + std::to_string(server->port()));
  }
  const std::string script = test.folder + "/database.sql";
  if (!std::filesystem::exists(script)) return run_with(test, arguments);
  for (const std::string system : {"sqlite", "postgresql", "mariadb"}) {
    if (!test.databases.empty() &&
        std::count(test.databases.begin(), test.databases.end(), system) == 0)
      continue;
    CAPTURE(system);
    std::vector<std::string> with_database = arguments;
    with_database.insert(with_database.end(), {"--db", database_url(system, script)});
    run_with(test, with_database);
  }
}

}  // namespace

TEST_CASE("file-based cases give their expected results") {
  for (const std::string& file : files_under("tests/cases", ".cases")) {
    for (const Case& test : read_case_file(file)) run_case(test);
  }
}

}  // namespace xsparql::testing
