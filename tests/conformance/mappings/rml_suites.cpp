#include <filesystem>

#include "adapters/records/formats.hpp"
#include "runtime/sources/context.hpp"
#include "suites.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::conformance {
namespace {

// The functions that the FNML suite has made up, given as a user would give them.
constexpr std::string_view suite_functions = R"(
module namespace idlab = "https://w3id.org/imec/idlab/function#";
declare function idlab:alwaysReturnsABC() { "ABC" };
declare function idlab:toUpperCaseURL($str as xs:string) {
  (if (matches($str, "^https?://", "i")) then "" else "http://") || upper-case($str)
};)";

std::string first_field(const RecordReader& row, std::initializer_list<std::string_view> columns) {
  for (const std::string_view column : columns) {
    if (const auto position = row.columns().find(column))
      return std::string(row.fields()[*position].value_or(""));
  }
  return "";
}

}  // namespace

void run_rml(const std::string& folder, Report& report) {
  const testing::ScratchFolder scratch;
  const std::string functions = scratch.write("functions.xqm", suite_functions);
  const std::string metadata = testing::read_file(folder + "metadata.csv");
  Context context({});
  const auto row = records::Formats().read_csv(
      std::make_unique<MemoryInput>(metadata, Input::Origin{"metadata.csv"}), {}, context);
  while (row->next()) {
    const std::string name = first_field(*row, {"RML id", "ID"});
    const std::string suite = std::filesystem::path(folder).parent_path().filename();
    const CaseName test{suite, fmt::format("{}/{}", suite, name)};
    const std::string home = folder + name + '/';
    if (!std::filesystem::exists(home + "mapping.ttl")) {
      report.set_aside(test, "listed, but not in this copy of the suite");
      continue;
    }
    std::optional<std::string> expected;
    if (first_field(*row, {"error", "error expected?"}) != "true")
      expected = home + (std::filesystem::exists(home + "default.nq") ? "default.nq" : "output.nq");
    const std::string base = first_field(*row, {"base_iri"});
    // Some cases find their files from the working directory.
    std::filesystem::current_path(home);
    judge(test, report, [&] {
      return check_mapping(Source::from_file(home + "mapping.ttl"),
                           {.base = base.empty() ? usual_base : base, .functions = {functions}},
                           expected);
    });
  }
}

}  // namespace xsparql::conformance
