#include <algorithm>
#include <filesystem>
#include <iostream>

#include "checks.hpp"
#include "runtime/model/uri.hpp"

// Runs the W3C's rdf-tests. With filters, only the cases whose names hold one of them.
namespace xsparql::conformance {
namespace {

bool is_wanted(const RdfCase& test, const std::vector<std::string>& filters) {
  return filters.empty() || std::any_of(filters.begin(), filters.end(), [&](const auto& filter) {
           return test.name.name.find(filter) != std::string::npos;
         });
}

int run_suite(const std::string& folder, const std::vector<std::string>& filters) {
  Report report("rdf-tests", read_known_failures(KNOWN_FAILURES_FILE), std::cout);
  for (const char* manifest :
       {"sparql/sparql10/manifest.ttl", "sparql/sparql10/extended-manifest-evaluation.ttl",
        "sparql/sparql11/manifest-all.ttl", "rdf/rdf11/manifest.ttl"}) {
    for (const RdfCase& test : read_manifest(path_to_uri(folder + manifest))) {
      if (!is_wanted(test, filters)) continue;
      if (const std::string reason = reason_to_set_aside(test); !reason.empty()) {
        report.set_aside(test.name, reason);
      } else if (const std::string fault = run_case(test, folder); !fault.empty()) {
        report.fail(test.name, test.file.substr(path_to_uri(folder).size()) + '\n' + fault);
      } else {
        report.pass(test.name);
      }
    }
  }
  return report.finish();
}

}  // namespace
}  // namespace xsparql::conformance

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: conformance_rdf SUITE_FOLDER [FILTER...]\n";
    return 2;
  }
  try {
    return xsparql::conformance::run_suite(std::filesystem::canonical(argv[1]) / "",
                                           {argv + 2, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "conformance_rdf: " << error.what() << '\n';
    return 1;
  }
}
