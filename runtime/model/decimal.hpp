#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/model/item.hpp"
#include "runtime/model/wide_integer.hpp"

namespace xsparql {

enum class Rounding : std::uint8_t {
  floor,
  ceiling,
  toward_zero,
  half_ceiling,  // As fn:round.
  half_even,
  half_away,  // From zero, as SQL.
};

// An exact number of any size: coefficient / 10^scale, with the smallest scale that will do.
//
// In an item of xs:decimal or of any integer type, extra() is the scale. A coefficient that fits
// 64 bits is always word(), and work on such values allocates nothing; a larger one is an object.
class Decimal {
 public:
  Decimal() : Decimal(0) {}
  explicit Decimal(std::int64_t coefficient, std::uint32_t scale = 0);
  // Of an item of xs:decimal or an integer type.
  static Decimal of(Item item) { return Decimal(std::move(item)); }
  static Decimal from_wide(Int128 coefficient, std::uint32_t scale = 0);
  // The lexical form of an xs:decimal, without spaces.
  static std::optional<Decimal> parse(std::string_view text);
  // Of a finite number: its very value, and the shortest one that reads back as it in its type.
  static Decimal exactly(double value);
  static Decimal shortest(double value, Type type = Type::xs_double);

  // An integer type needs is_whole().
  Item item(Type type = Type::decimal) const { return item_.as_type(type); }

  int sign() const;
  std::uint32_t scale() const { return item_.extra(); }
  bool is_whole() const { return scale() == 0; }
  // n, where 10^(n-1) <= |value| < 10^n. The value is not zero.
  std::int64_t magnitude() const;

  // Nothing if the value has a fraction or does not fit.
  std::optional<std::int64_t> to_int64() const;
  // The nearest, which may be infinite.
  double to_double() const;
  float to_float() const;
  // As casting to xs:string gives it.
  void append_to(std::string& text) const;
  std::string text() const;

  Decimal abs() const { return sign() < 0 ? -*this : *this; }
  // Negative places round to tens, hundreds and so on.
  Decimal rounded(Rounding mode, std::int64_t places = 0) const;
  // Times 10^exponent.
  Decimal shifted(std::int64_t exponent) const;
  // The quotient, rounded to so many places. In every division the divisor must not be zero.
  Decimal divided(const Decimal& divisor, Rounding mode, std::uint32_t places = 0) const;

  Decimal operator-() const { return Decimal() - *this; }
  friend Decimal operator+(const Decimal& left, const Decimal& right);
  friend Decimal operator-(const Decimal& left, const Decimal& right);
  friend Decimal operator*(const Decimal& left, const Decimal& right);
  // Keeps 18 places, or the dividend's if it has more. A tiny quotient keeps 18 digits.
  friend Decimal operator/(const Decimal& left, const Decimal& right);
  // Has the sign of the dividend.
  friend Decimal operator%(const Decimal& left, const Decimal& right);
  friend std::strong_ordering operator<=>(const Decimal& left, const Decimal& right);
  friend bool operator==(const Decimal& left, const Decimal& right) {
    return std::is_eq(left <=> right);
  }

 private:
  explicit Decimal(Item item) : item_(std::move(item)) {}

  bool is_small() const { return !item_.has_object(); }
  // The coefficient that the value has at a scale no less than its own, if 127 bits hold it.
  std::optional<Int128> at_scale(std::uint64_t scale) const;

  Item item_;
};

}  // namespace xsparql
