#pragma once

#include <span>
#include <string_view>

namespace xsparql::mappings {

// A function of GREL or of IDLab's library, defined in XPath.
struct StandardFunction {
  std::string_view name;
  // Local names. One that has had several spellings has them joined by `|`, and one that may be
  // left out ends in `?`. `value` stands for GREL's usual parameter.
  std::string_view parameters;
  // $a, $b and $c are the arguments, as sequences of strings.
  std::string_view body;
  // If set, a built-in that XPath cannot name, which is applied to each item of the body.
  std::string_view finish;
};

std::span<const StandardFunction> standard_functions();

}  // namespace xsparql::mappings
