#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "runtime/model/characters.hpp"

namespace xsparql {

// Whether tables often have this text for no value. It shapes advice, and never makes a null.
inline bool is_usual_missing_mark(std::string_view text) {
  constexpr auto marks =
      std::to_array<std::string_view>({"na", "n/a", "n.a.", "#n/a", "null", "\\n", "none",
                                       "unknown", "-", "--", "?", ".", "..", ":"});
  return std::any_of(marks.begin(), marks.end(),
                     [&](std::string_view mark) { return equal_ignoring_ascii_case(text, mark); });
}

}  // namespace xsparql
