#pragma once

#include <cstdint>

namespace xsparql {

__extension__ using Int128 = __int128;

constexpr bool fits_int64(Int128 value) { return value == static_cast<std::int64_t>(value); }

// Both round the quotient down, where / and % truncate it. The divisor is positive.
template <class T>
constexpr T floor_divide(T dividend, std::int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}
template <class T>
constexpr T floor_modulo(T dividend, std::int64_t divisor) {
  return dividend - floor_divide(dividend, divisor) * divisor;
}

}  // namespace xsparql
