#include <algorithm>
#include <filesystem>
#include <iostream>

#include "adapters/rdf/syntax.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"
#include "suites.hpp"
#include "tests/support/graph_comparison.hpp"
#include "tests/support/scratch_folder.hpp"

// Runs the suites of R2RML, the Direct Mapping, RML and YARRRML: all, or those that are named.
namespace xsparql::conformance {
namespace {

void read_rdf(std::string_view text, const std::string& path, QuadSink& sink) {
  Context context({});
  MemoryInput input(text, {.name = path, .uri = path_to_uri(path)});
  rdf::Syntax({.format = path.ends_with(".nq") ? rdf::Format::nquads : rdf::Format::turtle})
      .read(input, sink, context);
}

std::string compare_result(const std::string& result, const testing::QuadCollector& expected) {
  testing::QuadCollector actual;
  read_rdf(result, "/result.nq", actual);
  std::vector<std::string_view> lines;
  for (std::size_t at = 0; at < result.size(); at += lines.back().size() + 1)
    lines.push_back(std::string_view(result).substr(at, result.find('\n', at) - at));
  std::sort(lines.begin(), lines.end());
  const auto repeat = std::adjacent_find(lines.begin(), lines.end());
  if (repeat != lines.end()) return "this comes twice: " + std::string(*repeat);
  return testing::dataset_difference(expected, actual);
}

int run_suites(const std::string& root, const std::vector<std::string>& wanted) {
  const std::vector<std::pair<std::string, void (*)(const std::string&, Report&)>> suites{
      {"r2rml", run_r2rml},     {"direct-mapping", run_direct_mapping},
      {"rml-core", run_rml},    {"rml-legacy", run_rml},
      {"rml-fnml", run_rml},    {"rml-io", run_rml},
      {"yarrrml", run_yarrrml}, {"bench", run_bench}};
  int status = 0;
  for (const auto& [name, run] : suites) {
    if (!wanted.empty() && std::count(wanted.begin(), wanted.end(), name) == 0) continue;
    Report report(name, read_known_failures(KNOWN_FAILURES_FILE), std::cout);
    run(root + name + '/', report);
    status |= report.finish();
  }
  return status;
}

}  // namespace

void judge(const CaseName& name, Report& report, const std::function<std::string()>& check) {
  std::string fault;
  try {
    fault = check();
  } catch (const std::exception& error) {
    fault = error.what();
  }
  if (fault.empty()) return report.pass(name);
  report.fail(name, fault);
}

std::string check_mapping(const Source& mapping, Options options,
                          const std::optional<std::string>& expected_file) {
  options.resolve = {{"http:", "/nonexistent/"}, {"https:", "/nonexistent/"}};
  for (const bool optimize : {true, false}) {
    options.optimize = optimize;
    std::string result;
    try {
      Program(mapping, options).run({.write = [&](std::string_view bytes) { result += bytes; }});
    } catch (const Failure& failure) {
      if (expected_file) return failure.what();
      continue;
    }
    if (!expected_file) return "it should have failed";
    testing::QuadCollector expected;
    read_rdf_file(*expected_file, expected);
    if (std::string fault = compare_result(result, expected); !fault.empty()) return fault;
  }
  return "";
}

std::string compare_results(const std::string& expected, const std::string& result) {
  testing::QuadCollector statements;
  read_rdf(expected, "/expected.nq", statements);
  return compare_result(result, statements);
}

void read_rdf_file(const std::string& path, QuadSink& sink) {
  read_rdf(testing::read_file(path), path, sink);
}

std::vector<std::string> entries_of(const std::string& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace xsparql::conformance

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: conformance_mappings FOLDER_OF_SUITES [SUITE...]\n";
    return 2;
  }
  try {
    return xsparql::conformance::run_suites(std::filesystem::canonical(argv[1]) / "",
                                            {argv + 2, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "conformance_mappings: " << error.what() << '\n';
    return 1;
  }
}
