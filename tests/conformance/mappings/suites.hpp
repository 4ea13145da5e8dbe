#pragma once

#include <functional>
#include <optional>
#include <string>

#include "runtime/model/term.hpp"
#include "tests/conformance/report/report.hpp"
#include "xsparql/xsparql.hpp"

// Each suite is given its folder, which ends in a slash.
namespace xsparql::conformance {

void run_r2rml(const std::string& folder, Report& report);
void run_direct_mapping(const std::string& folder, Report& report);
// Any of the four that have a metadata.csv.
void run_rml(const std::string& folder, Report& report);
void run_yarrrml(const std::string& folder, Report& report);

// Its folder is beside that of the suites.
void run_bench(const std::string& folder, Report& report);

// The URL of a new database, which the script has filled.
std::string postgresql_database(const std::string& script);

// The base IRI of the suites that name none.
constexpr const char* usual_base = "http://example.com/base/";

// A case passes if its check gives no fault, and throws none.
void judge(const CaseName& name, Report& report, const std::function<std::string()>& check);

// Runs a mapping, with and without the optimizer, and says how its result differs from the file's
// graph. With no file, it must fail. Every web address stands for a file that does not exist.
std::string check_mapping(const Source& mapping, Options options,
                          const std::optional<std::string>& expected_file);

// Says how two results in N-Quads differ, or that the second has a line twice.
std::string compare_results(const std::string& expected, const std::string& result);

void read_rdf_file(const std::string& path, QuadSink& sink);
// Sorted.
std::vector<std::string> entries_of(const std::string& folder);

}  // namespace xsparql::conformance
