#include <filesystem>

#include "adapters/records/formats.hpp"
#include "runtime/sources/context.hpp"
#include "suites.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql::conformance {
namespace {

// The function that the FNML suite has made up, given as a user would give it.
constexpr std::string_view suite_functions = R"(
module namespace idlab = "https://w3id.org/imec/idlab/function#";
declare function idlab:alwaysReturnsABC() { "ABC" };)";

std::string first_field(const RecordReader& row, std::initializer_list<std::string_view> columns) {
  for (const std::string_view column : columns) {
    if (const auto position = row.columns().find(column))
      return std::string(row.fields()[*position].value_or(""));
  }
  return "";
}

// A case that reads a database gives each table as a CSV file. Columns of digits are integers.
std::string table_script(const std::filesystem::path& file) {
  const std::string text = testing::read_file(file);
  Context context({});
  const auto row = records::Formats().read_csv(
      std::make_unique<MemoryInput>(text, Input::Origin{file}), {}, context);
  const std::vector<std::string> names = row->columns().names();
  std::vector<std::string> types(names.size(), "INTEGER");
  while (row->next()) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (row->fields()[i].value_or("").find_first_not_of("0123456789") != std::string::npos)
        types[i] = "TEXT";
    }
  }
  std::string columns;
  for (std::size_t i = 0; i < names.size(); ++i)
    columns += fmt::format("{}{} {}", i == 0 ? "" : ", ", names[i], types[i]);
  return fmt::format("CREATE TABLE {0} ({1});\nCOPY {0} FROM STDIN CSV HEADER;\n{2}\n\\.\n",
                     file.stem().string(), columns,
                     text.substr(0, text.find_last_not_of('\n') + 1));
}

NamedValues databases_of_case(const std::string& home) {
  if (testing::read_file(home + "mapping.ttl").find("jdbcDSN") == std::string::npos) return {};
  std::string script;
  for (const std::string& name : entries_of(home)) {
    if (name.ends_with(".csv")) script += table_script(home + name);
  }
  return {{"", postgresql_database(script)}};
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
                           {.base = base.empty() ? usual_base : base,
                            .databases = databases_of_case(home),
                            .functions = {functions}},
                           expected);
    });
  }
}

}  // namespace xsparql::conformance
