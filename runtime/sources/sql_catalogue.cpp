#include "runtime/sources/sql_catalogue.hpp"

#include <unicode/uchar.h>

#include "runtime/model/utf8.hpp"

namespace xsparql::sql {

std::string quoted_name(std::string_view name) {
  std::string quoted = "\"";
  for (const char c : name) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

bool is_same_name(std::string_view a, std::string_view b) {
  const auto next_folded = [](std::string_view text, std::size_t& at) {
    return u_foldCase(static_cast<UChar32>(utf8::next(text, at)), U_FOLD_CASE_DEFAULT);
  };
  std::size_t in_a = 0;
  std::size_t in_b = 0;
  while (in_a < a.size() && in_b < b.size()) {
    if (next_folded(a, in_a) != next_folded(b, in_b)) return false;
  }
  return in_a == a.size() && in_b == b.size();
}

}  // namespace xsparql::sql
