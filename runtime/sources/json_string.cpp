#include "runtime/sources/json_string.hpp"

#include <fmt/core.h>
#include <unicode/utf16.h>

namespace xsparql {

std::string json_escape(char32_t c) {
  switch (c) {
    case '"':
    case '\\':
    case '/': return {'\\', static_cast<char>(c)};
    case '\b': return "\\b";
    case '\f': return "\\f";
    case '\n': return "\\n";
    case '\r': return "\\r";
    case '\t': return "\\t";
    default: break;
  }
  if (U16_LENGTH(c) == 1) return fmt::format("\\u{:04X}", static_cast<unsigned>(c));
  return fmt::format("\\u{:04X}\\u{:04X}", unsigned{U16_LEAD(c)}, unsigned{U16_TRAIL(c)});
}

}  // namespace xsparql
