#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/model/type.hpp"

// The text of xs:double and xs:float values. `type` is one of these two.
namespace xsparql {

// The nearest value of the type.
inline double narrow_to(Type type, double value) {
  return type == Type::xs_float ? static_cast<float>(value) : value;
}

// A lexical form without spaces. What is too large is infinite, and what is too small is zero.
std::optional<double> parse_floating(std::string_view text, Type type);
// As casting to xs:string gives it.
void append_floating(std::string& text, double value, Type type);

// coefficient * 10^exponent
struct ShortestDigits {
  std::int64_t coefficient;
  int exponent;
};
// The fewest digits that read back as a finite value.
ShortestDigits shortest_digits(double value, Type type);

}  // namespace xsparql
