#include "adapters/xml/reading/fault_hints.hpp"

#include <array>
#include <utility>

namespace xsparql::xml {

std::string_view hint_for_fault(std::string_view message, std::string_view file_extension) {
  if (message.starts_with("invalid document structure")) {
    if (file_extension == "csv" || file_extension == "tsv")
      return "this reads XML; xsparql:csv-doc reads CSV";
    if (file_extension == "json" || file_extension == "geojson")
      return "this reads XML; json-doc reads JSON";
  }
  constexpr std::string_view ampersand = "write & as &amp;";
  constexpr auto hints = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"invalid document structure", "the file is empty, or does not start with a tag"},
      {"XML or TEXT declaration must start", "remove what stands before <?xml, even a blank line"},
      {"comment or processing instruction expected", "a document has only one root element"},
      {"unterminated entity reference", ampersand},
      {"expected entity name", ampersand},
      {"entity '",
       "XML lacks the entities of HTML: write the character, or its number as in &#160;"},
      {"input ended before", "the file may have been cut short"},
  });
  for (const auto& [start, hint] : hints) {
    if (message.starts_with(start)) return hint;
  }
  return "";
}

}  // namespace xsparql::xml
