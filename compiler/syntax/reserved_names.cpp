#include "compiler/syntax/reserved_names.hpp"

#include <algorithm>
#include <array>

namespace xsparql::syntax {

void check_function_name(const ProgramText& text, std::string_view name) {
  constexpr auto reserved = std::to_array<std::string_view>(
      {"array", "attribute", "comment", "document-node", "element", "empty-sequence", "function",
       "if", "item", "map", "namespace-node", "node", "processing-instruction", "schema-attribute",
       "schema-element", "switch", "text", "typeswitch"});
  if (std::find(reserved.begin(), reserved.end(), name) == reserved.end()) return;
  const bool starts_expression = name == "if" || name.ends_with("switch");
  throw text.error(name, "a function cannot be called \"{}\" without a prefix", name)
      .hint(starts_expression
                ? fmt::format("as an operand, put the whole \"{}\" expression in brackets", name)
                : "");
}

}  // namespace xsparql::syntax
