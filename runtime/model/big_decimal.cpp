#include "runtime/model/big_decimal.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <limits>

#include "runtime/model/digits.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql::big_decimal {
namespace {

using BigInteger = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                                 boost::multiprecision::et_off>;

struct BigCoefficient final : Object {
  explicit BigCoefficient(BigInteger integer) : value(std::move(integer)) {}
  BigInteger value;
};

// A few squarings of 0.1 reach any scale in no time, and the next sum would then never end.
constexpr std::uint64_t largest_scale = 100'000'000;
constexpr std::size_t digits_in_word = 18;

BigInteger big_power(unsigned base, std::uint64_t exponent) {
  heed_interruption();
  return pow(BigInteger(base), static_cast<unsigned>(exponent));
}

BigInteger coefficient_of(const Decimal& value) {
  const Item item = value.item();
  return item.has_object() ? item.object<BigCoefficient>().value : BigInteger(item.word());
}

BigInteger coefficient_at(const Decimal& value, std::uint64_t scale) {
  if (scale == value.scale()) return coefficient_of(value);
  return coefficient_of(value) * big_power(10, scale - value.scale());
}

// Long runs go first, so that there are few divisions.
void drop_trailing_zeros(BigInteger& coefficient, std::uint64_t& scale) {
  if (coefficient == 0) scale = 0;
  if (scale == 0 || coefficient % 10 != 0) return;
  const std::uint64_t most = std::min<std::uint64_t>(scale, lsb(abs(coefficient)));
  for (std::uint64_t run = std::bit_floor(most); run != 0; run /= 2) {
    if (run > scale) continue;
    BigInteger quotient;
    BigInteger remainder;
    divide_qr(coefficient, big_power(10, run), quotient, remainder);
    if (remainder != 0) continue;
    coefficient = std::move(quotient);
    scale -= run;
  }
}

Decimal make_decimal(BigInteger coefficient, std::uint64_t scale) {
  drop_trailing_zeros(coefficient, scale);
  if (scale > largest_scale) {
    throw Error("FOAR0002", "a decimal has more than {} digits after the point", largest_scale)
        .hint("round it, or calculate with xs:double");
  }
  using Limits = std::numeric_limits<std::int64_t>;
  const auto places = static_cast<std::uint32_t>(scale);
  if (coefficient >= Limits::min() && coefficient <= Limits::max()) {
    return Decimal(coefficient.convert_to<std::int64_t>(), places);
  }
  const auto boxed = make<BigCoefficient>(std::move(coefficient));
  return Decimal::of(Item::of_object(Type::decimal, *boxed, places));
}

// By halves, as digit by digit takes quadratic time.
BigInteger read_big_integer(std::string_view digits) {
  if (digits.size() <= digits_in_word) return digits_value(digits).value_or(0);
  const std::size_t low = digits.size() / 2;
  return read_big_integer(digits.substr(0, digits.size() - low)) * big_power(10, low) +
         read_big_integer(digits.substr(digits.size() - low));
}

// Exactly `width` digits, by halves.
void write_big_integer(std::string& text, const BigInteger& value, std::size_t width) {
  if (width <= digits_in_word) {
    append_digits(text, value.convert_to<std::int64_t>(), width);
    return;
  }
  BigInteger high;
  BigInteger low;
  divide_qr(value, big_power(10, width / 2), high, low);
  write_big_integer(text, high, width - width / 2);
  write_big_integer(text, low, width / 2);
}

}  // namespace

Decimal from_wide(Int128 coefficient, std::uint32_t scale) {
  const BigInteger high = static_cast<std::int64_t>(coefficient >> 64);
  return make_decimal(high * (BigInteger(1) << 64) + static_cast<std::uint64_t>(coefficient),
                      scale);
}

Decimal from_digits(std::string_view digits, std::uint64_t scale) {
  return make_decimal(read_big_integer(digits), scale);
}

Decimal from_binary(std::int64_t mantissa, int exponent) {
  if (exponent >= 0) return make_decimal(mantissa * big_power(2, exponent), 0);
  return make_decimal(mantissa * big_power(5, -exponent), -exponent);
}

int sign(const Decimal& value) { return value.item().object<BigCoefficient>().value.sign(); }

std::string digits(const Decimal& value) {
  const BigInteger coefficient = abs(coefficient_of(value));
  std::string text;
  // A digit holds more than three bits.
  write_big_integer(text, coefficient, msb(coefficient) / 3 + 1);
  return text.substr(text.find_first_not_of('0'));
}

Decimal add(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = std::max(left.scale(), right.scale());
  return make_decimal(coefficient_at(left, scale) + coefficient_at(right, scale), scale);
}

Decimal subtract(const Decimal& left, const Decimal& right) {
  const std::uint32_t scale = std::max(left.scale(), right.scale());
  return make_decimal(coefficient_at(left, scale) - coefficient_at(right, scale), scale);
}

Decimal multiply(const Decimal& left, const Decimal& right) {
  return make_decimal(coefficient_of(left) * coefficient_of(right),
                      std::uint64_t{left.scale()} + right.scale());
}

Decimal divide(const Decimal& left, const Decimal& right, Rounding mode, std::uint32_t places) {
  const std::uint64_t scale =
      std::max<std::uint64_t>(left.scale(), std::uint64_t{right.scale()} + places);
  return make_decimal(
      rounded_quotient(coefficient_at(left, scale), coefficient_at(right, scale - places), mode),
      places);
}

Decimal shift(const Decimal& value, std::int64_t exponent) {
  const std::int64_t scale = std::int64_t{value.scale()} - exponent;
  if (scale >= 0) return make_decimal(coefficient_of(value), scale);
  return make_decimal(coefficient_of(value) * big_power(10, -scale), 0);
}

}  // namespace xsparql::big_decimal
