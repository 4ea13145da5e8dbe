#pragma once

#include "runtime/model/decimal.hpp"

// Decimal's operations where 128 bits are too few. For decimal.cpp alone.
namespace xsparql::big_decimal {

Decimal from_wide(Int128 coefficient, std::uint32_t scale);
Decimal from_digits(std::string_view digits, std::uint64_t scale);
// mantissa * 2^exponent
Decimal from_binary(std::int64_t mantissa, int exponent);

int sign(const Decimal& value);
// Of the coefficient, without its sign.
std::string digits(const Decimal& value);

Decimal add(const Decimal& left, const Decimal& right);
Decimal subtract(const Decimal& left, const Decimal& right);
Decimal multiply(const Decimal& left, const Decimal& right);
Decimal divide(const Decimal& left, const Decimal& right, Rounding mode, std::uint32_t places);
Decimal shift(const Decimal& value, std::int64_t exponent);

// For either kind of coefficient.
template <class Whole>
Whole rounded_quotient(const Whole& dividend, const Whole& divisor, Rounding mode) {
  const auto absolute = [](const Whole& value) { return value < 0 ? Whole(-value) : value; };
  Whole quotient = dividend / divisor;
  const Whole behind = absolute(dividend - quotient * divisor);
  if (behind == 0) return quotient;
  const Whole ahead = absolute(divisor) - behind;
  const bool is_negative = (dividend < 0) != (divisor < 0);
  const auto moves_from_zero = [&] {
    switch (mode) {
      case Rounding::floor: return is_negative;
      case Rounding::ceiling: return !is_negative;
      case Rounding::toward_zero: return false;
      case Rounding::half_ceiling: return behind > ahead || (behind == ahead && !is_negative);
      case Rounding::half_even: return behind > ahead || (behind == ahead && quotient % 2 != 0);
      case Rounding::half_away: return behind >= ahead;
    }
    return false;
  };
  if (moves_from_zero()) quotient += is_negative ? -1 : 1;
  return quotient;
}

}  // namespace xsparql::big_decimal
