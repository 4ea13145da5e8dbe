#include "runtime/model/floating.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "runtime/model/digits.hpp"

namespace xsparql {
namespace {

using FloatingBuffer = std::array<char, 32>;

std::string_view print_floating(FloatingBuffer& buffer, double value, Type type,
                                std::chars_format format) {
  char* const first = buffer.data();
  char* const last = first + buffer.size();
  const auto result = type == Type::xs_float
                          ? std::to_chars(first, last, static_cast<float>(value), format)
                          : std::to_chars(first, last, value, format);
  return {first, result.ptr};
}

struct ScientificForm {
  std::string_view mantissa;
  std::int64_t exponent;
};

// Of a well-formed number. An exponent that is out of all range is merely large.
ScientificForm split_exponent(std::string_view text) {
  constexpr std::int64_t vast = std::int64_t{1} << 40;
  const std::size_t marker = text.find_first_of("eE");
  if (marker == std::string_view::npos) return {text, 0};
  DigitScanner scanner(text.substr(marker + 1));
  const bool is_negative = scanner.accept_sign();
  const std::int64_t size = std::min(digits_value(scanner.digits()).value_or(vast), vast);
  return {text.substr(0, marker), is_negative ? -size : size};
}

// from_chars does not say at which end of the range a number fell out.
bool is_above_one(std::string_view text) {
  const auto [mantissa, exponent] = split_exponent(text);
  const auto point = static_cast<std::int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  const auto first = static_cast<std::int64_t>(mantissa.find_first_not_of("0."));
  return point - first + exponent > 0;
}

template <class Floating>
std::optional<double> parse_unsigned_floating(std::string_view text) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (text == "INF") return infinity;
  if (text.empty() || !(is_decimal_digit(text[0]) || text[0] == '.')) return std::nullopt;
  Floating value = 0;
  const char* const end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ptr != end) return std::nullopt;
  if (result.ec == std::errc::result_out_of_range) return is_above_one(text) ? infinity : 0;
  return value;
}

}  // namespace

std::optional<double> parse_floating(std::string_view text, Type type) {
  if (text == "NaN") return std::numeric_limits<double>::quiet_NaN();
  DigitScanner scanner(text);
  const bool is_negative = scanner.accept_sign();
  const auto size = type == Type::xs_float ? parse_unsigned_floating<float>(scanner.rest())
                                           : parse_unsigned_floating<double>(scanner.rest());
  return size && is_negative ? -*size : size;
}

void append_floating(std::string& text, double value, Type type) {
  const double size = std::abs(value);
  FloatingBuffer buffer;
  if (std::isnan(value)) {
    text += "NaN";
  } else if (std::isinf(value)) {
    text += value < 0 ? "-INF" : "INF";
  } else if (size == 0 || (size >= narrow_to(type, 1e-6) && size < 1e6)) {
    text += print_floating(buffer, value, type, std::chars_format::fixed);
  } else {
    const auto [mantissa, exponent] =
        split_exponent(print_floating(buffer, value, type, std::chars_format::scientific));
    text += mantissa;
    text += mantissa.find('.') == std::string_view::npos ? ".0E" : "E";
    append_digits(text, exponent);
  }
}

ShortestDigits shortest_digits(double value, Type type) {
  FloatingBuffer buffer;
  auto [mantissa, exponent] =
      split_exponent(print_floating(buffer, std::abs(value), type, std::chars_format::scientific));
  std::int64_t coefficient = 0;
  for (const char digit : mantissa) {
    if (digit == '.') continue;
    coefficient = coefficient * 10 + (digit - '0');
    --exponent;
  }
  return {value < 0 ? -coefficient : coefficient, static_cast<int>(exponent + 1)};
}

}  // namespace xsparql
