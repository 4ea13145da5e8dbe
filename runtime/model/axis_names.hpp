#pragma once

#include <array>
#include <string>

#include "runtime/model/operators.hpp"

namespace xsparql {

// In the order of Axis.
inline constexpr auto axis_names = std::to_array<std::string_view>(
    {"self", "child", "attribute", "descendant", "descendant-or-self", "following-sibling",
     "following", "parent", "ancestor", "ancestor-or-self", "preceding-sibling", "preceding"});

// What stands before the test of a step, in its shortest form.
inline std::string axis_prefix(Axis axis) {
  if (axis == Axis::child) return "";
  if (axis == Axis::attribute) return "@";
  return std::string(axis_names.at(static_cast<std::size_t>(axis))) + "::";
}

}  // namespace xsparql
