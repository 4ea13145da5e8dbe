#include "runtime/model/decimal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "runtime/model/big_decimal.hpp"
#include "runtime/model/digits.hpp"
#include "runtime/model/floating.hpp"

namespace xsparql {
namespace {

// A 64-bit coefficient times any of these fits 127 bits.
constexpr auto powers_of_ten = [] {
  std::array<Int128, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

constexpr std::uint32_t quotient_places = 18;
// The scale up to which a product needs no check against the limit.
constexpr std::uint32_t ordinary_scale = 1000;

// Puts the point into the digits that the text ends with, from `start` on.
void insert_decimal_point(std::string& text, std::size_t start, std::size_t scale) {
  if (scale == 0) return;
  const std::size_t size = text.size() - start;
  if (size <= scale) text.insert(start, scale - size + 1, '0');
  text.insert(text.size() - scale, 1, '.');
}

Decimal decimal_from_digits(std::string_view whole, std::string_view fraction) {
  Int128 coefficient = 0;
  if (whole.size() + fraction.size() > 38) {
    return big_decimal::from_digits(std::string(whole).append(fraction), fraction.size());
  }
  for (const std::string_view digits : {whole, fraction}) {
    for (const char digit : digits) coefficient = coefficient * 10 + (digit - '0');
  }
  return Decimal::from_wide(coefficient, static_cast<std::uint32_t>(fraction.size()));
}

}  // namespace

Decimal::Decimal(std::int64_t coefficient, std::uint32_t scale) {
  if (coefficient == 0) scale = 0;
  for (; scale > 0 && coefficient % 10 == 0; --scale) coefficient /= 10;
  item_ = Item::scalar(Type::decimal, coefficient, scale);
}

Decimal Decimal::from_wide(Int128 coefficient, std::uint32_t scale) {
  for (; !fits_int64(coefficient); coefficient /= 10, --scale) {
    if (scale == 0 || coefficient % 10 != 0) return big_decimal::from_wide(coefficient, scale);
  }
  return Decimal(static_cast<std::int64_t>(coefficient), scale);
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  DigitScanner scanner(text);
  const bool is_negative = scanner.accept_sign();
  const std::string_view whole = scanner.digits();
  std::string_view fraction = scanner.accept('.') ? scanner.digits() : std::string_view();
  if (!scanner.at_end() || (whole.empty() && fraction.empty())) return std::nullopt;
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
  Decimal value = decimal_from_digits(whole, fraction);
  return is_negative ? -value : std::move(value);
}

Decimal Decimal::exactly(double value) {
  if (std::abs(value) < 0x1p63 && value == std::trunc(value)) {
    return Decimal(static_cast<std::int64_t>(value));
  }
  constexpr int bits = std::numeric_limits<double>::digits;
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), bits));
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
  return big_decimal::from_binary(mantissa >> zeros, exponent - bits + zeros);
}

Decimal Decimal::shortest(double value, Type type) {
  const ShortestDigits digits = shortest_digits(value, type);
  return Decimal(digits.coefficient).shifted(digits.exponent);
}

std::optional<Int128> Decimal::at_scale(std::uint64_t scale) const {
  const std::uint64_t more = scale - this->scale();
  if (!is_small() || more >= powers_of_ten.size()) return std::nullopt;
  return item_.word() * powers_of_ten[more];
}

int Decimal::sign() const {
  if (!is_small()) return big_decimal::sign(*this);
  return static_cast<int>(item_.word() > 0) - static_cast<int>(item_.word() < 0);
}

std::int64_t Decimal::magnitude() const {
  if (!is_small()) return std::ssize(big_decimal::digits(*this)) - scale();
  const Int128 size = Int128{item_.word()} * sign();
  return std::upper_bound(powers_of_ten.begin(), powers_of_ten.end(), size) -
         powers_of_ten.begin() - scale();
}

std::optional<std::int64_t> Decimal::to_int64() const {
  if (!is_small() || !is_whole()) return std::nullopt;
  return item_.word();
}

double Decimal::to_double() const {
  if (is_small()) {
    const auto coefficient = static_cast<double>(item_.word());
    if (is_whole()) return coefficient;
    // Both operands are exact, so the quotient is rounded once.
    if (std::abs(coefficient) < 0x1p53 && scale() < powers_of_ten.size()) {
      return coefficient / static_cast<double>(static_cast<std::uint64_t>(powers_of_ten[scale()]));
    }
  }
  return parse_floating(text(), Type::xs_double).value_or(0);
}

float Decimal::to_float() const {
  if (const auto whole = to_int64()) return static_cast<float>(*whole);
  return static_cast<float>(parse_floating(text(), Type::xs_float).value_or(0));
}

void Decimal::append_to(std::string& text) const {
  const bool is_negative = sign() < 0;
  const std::size_t start = text.size() + (is_negative ? 1 : 0);
  if (is_small()) {
    append_digits(text, item_.word());
  } else {
    text.append(is_negative ? "-" : "").append(big_decimal::digits(*this));
  }
  insert_decimal_point(text, start, scale());
}

std::string Decimal::text() const {
  std::string text;
  append_to(text);
  return text;
}

Decimal Decimal::rounded(Rounding mode, std::int64_t places) const {
  if (places >= std::int64_t{scale()} || sign() == 0) return *this;
  if (places >= 0) return divided(Decimal(1), mode, static_cast<std::uint32_t>(places));
  const bool is_directed = mode == Rounding::floor || mode == Rounding::ceiling;
  if (!is_directed && places < -magnitude()) return {};
  return shifted(places).rounded(mode).shifted(-places);
}

Decimal Decimal::shifted(std::int64_t exponent) const {
  const std::int64_t new_scale = std::int64_t{scale()} - exponent;
  if (new_scale < 0) {
    if (const auto coefficient = at_scale(exponent)) return from_wide(*coefficient);
  } else if (is_small() && new_scale <= ordinary_scale) {
    return Decimal(item_.word(), static_cast<std::uint32_t>(new_scale));
  }
  return big_decimal::shift(*this, exponent);
}

Decimal Decimal::divided(const Decimal& divisor, Rounding mode, std::uint32_t places) const {
  const std::uint64_t common =
      std::max<std::uint64_t>(scale(), std::uint64_t{divisor.scale()} + places);
  const auto top = at_scale(common);
  const auto bottom = divisor.at_scale(common - places);
  if (!top || !bottom) return big_decimal::divide(*this, divisor, mode, places);
  return from_wide(big_decimal::rounded_quotient(*top, *bottom, mode), places);
}

Decimal operator+(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = std::max(left.scale(), right.scale());
  const auto a = left.at_scale(scale);
  const auto b = right.at_scale(scale);
  return a && b ? Decimal::from_wide(*a + *b, scale) : big_decimal::add(left, right);
}

Decimal operator-(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = std::max(left.scale(), right.scale());
  const auto a = left.at_scale(scale);
  const auto b = right.at_scale(scale);
  return a && b ? Decimal::from_wide(*a - *b, scale) : big_decimal::subtract(left, right);
}

Decimal operator*(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = left.scale() + right.scale();
  if (!left.is_small() || !right.is_small() || scale > ordinary_scale) {
    return big_decimal::multiply(left, right);
  }
  return Decimal::from_wide(Int128{left.item_.word()} * right.item_.word(), scale);
}

Decimal operator/(const Decimal& left, const Decimal& right) {
  if (left.sign() == 0) return {};
  constexpr std::int64_t zeros_of_tiny = 6;
  const std::int64_t zeros = right.magnitude() - left.magnitude();
  const auto places =
      static_cast<std::uint32_t>(quotient_places + (zeros > zeros_of_tiny ? zeros : 0));
  return left.divided(right, Rounding::half_even, std::max(places, left.scale()));
}

Decimal operator%(const Decimal& left, const Decimal& right) {
  return left - left.divided(right, Rounding::toward_zero) * right;
}

std::strong_ordering operator<=>(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = std::max(left.scale(), right.scale());
  const auto a = left.at_scale(scale);
  const auto b = right.at_scale(scale);
  return a && b ? *a <=> *b : big_decimal::subtract(left, right).sign() <=> 0;
}

}  // namespace xsparql
