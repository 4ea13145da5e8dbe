#include "adapters/sql/line_ends.hpp"

#include <algorithm>

namespace xsparql::sql {

std::string with_plain_line_ends(std::string text) {
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  std::size_t size = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[size++] = text[at];
  }
  text.resize(size);
  return text;
}

}  // namespace xsparql::sql
