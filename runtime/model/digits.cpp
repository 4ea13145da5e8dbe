#include "runtime/model/digits.hpp"

#include <array>
#include <charconv>

namespace xsparql {
namespace {

constexpr std::size_t nanosecond_digits = 9;

}  // namespace

std::optional<std::int64_t> digits_value(std::string_view digits) {
  std::int64_t value = 0;
  const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (result.ec != std::errc()) return std::nullopt;
  return value;
}

std::int32_t fraction_as_nanoseconds(std::string_view digits) {
  std::int32_t value = 0;
  for (std::size_t i = 0; i < nanosecond_digits; ++i) {
    value = value * 10 + (i < digits.size() ? digits[i] - '0' : 0);
  }
  return value;
}

void append_digits(std::string& text, std::int64_t value, std::size_t width) {
  std::array<char, 20> buffer{};
  const char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr;
  const std::string_view digits(buffer.data() + (value < 0 ? 1 : 0), end);
  if (value < 0) text += '-';
  if (digits.size() < width) text.append(width - digits.size(), '0');
  text += digits;
}

void append_fraction(std::string& text, std::int32_t nanoseconds) {
  if (nanoseconds == 0) return;
  text += '.';
  append_digits(text, nanoseconds, nanosecond_digits);
  while (text.back() == '0') text.pop_back();
}

}  // namespace xsparql
