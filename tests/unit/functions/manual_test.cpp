#include <catch2/catch.hpp>
#include <cstdlib>
#include <fstream>
#include <map>

#include "runtime/functions/library.hpp"
#include "tests/support/scratch_folder.hpp"

namespace xsparql {
namespace {

constexpr std::string_view tables_start =
    "<!-- The rest is generated: XSPARQL_UPDATE=1 ./dev test -R functions -->\n";

std::string short_type(const SequenceType& type) {
  std::string text = type.display();
  for (std::size_t at = text.find("xs:"); at != std::string::npos; at = text.find("xs:"))
    text.erase(at, 3);
  return text;
}

std::string written_signature(const Builtin& builtin) {
  const bool has_focus = builtin.declaration.focus != Focus::none;
  const std::size_t required =
      std::min(builtin.min_arity, builtin.parameters.size() - (has_focus ? 1 : 0));
  std::string list;
  for (std::size_t i = 0; i < builtin.parameters.size(); ++i) {
    if (i == required) list += i == 0 ? "[" : " [";
    list += (i == 0 ? "" : ", ") + short_type(builtin.parameters[i].type);
  }
  if (builtin.variadic) list += ", ...";
  if (required < builtin.parameters.size()) list += ']';
  const Name name = builtin.name;
  return (name.prefix() == "fn" ? std::string(name.local()) : name.lexical()) + '(' + list +
         ") as " + short_type(builtin.result);
}

std::string function_table(std::string_view prefix) {
  std::multimap<std::string_view, const Builtin*> sorted;
  for (const Builtin& builtin : standard_library().all()) {
    if (builtin.name.prefix() == prefix) sorted.emplace(builtin.name.local(), &builtin);
  }
  std::string table = "\n## " + std::string(prefix) + "\n\n| Function | Summary |\n|---|---|\n";
  for (const auto& [name, builtin] : sorted) {
    CAPTURE(name);
    CHECK_FALSE(builtin->declaration.summary.empty());
    table += "| `" + written_signature(*builtin) + "` | ";
    for (const char c : builtin->declaration.summary) {
      if (c == '|' || c == '<' || c == '*') table += '\\';
      table += c;
    }
    table += " |\n";
  }
  return table;
}

}  // namespace

TEST_CASE("the manual lists every function as the registry has it") {
  const std::string path = "docs/functions.md";
  std::string page = testing::read_file(path);
  page.resize(page.find(tables_start) + tables_start.size());
  for (const std::string_view prefix : {"xsparql", "fn", "math", "map", "array"})
    page += function_table(prefix);
  if (std::getenv("XSPARQL_UPDATE") != nullptr) std::ofstream(path) << page;
  INFO(tables_start);
  const bool is_current = page == testing::read_file(path);
  CHECK(is_current);
}

}  // namespace xsparql
