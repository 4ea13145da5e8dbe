#include "adapters/sql/values/lexical.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

bool is_all_digits(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

// Removes a leading sign, and returns whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  return is_negative;
}

int hex_digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  if (c >= 'a' && c <= 'f') return c - 'a' + 10;
  if (c >= 'A' && c <= 'F') return c - 'A' + 10;
  return -1;
}

// Whether an unsigned number that no double can hold is too large, rather than too small.
bool is_beyond_doubles(std::string_view number) {
  const std::size_t e = number.find_first_of("eE");
  const std::string_view mantissa = number.substr(0, e);
  const auto point = static_cast<std::int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  const auto first_digit = static_cast<std::int64_t>(mantissa.find_first_not_of("0."));
  if (e == std::string_view::npos) return first_digit < point;
  const std::string_view exponent = number.substr(e + 1);
  const std::optional<std::int64_t> power = parse_int64(exponent);
  return power ? *power > first_digit - point : !exponent.starts_with('-');
}

template <class... Format>
void append_chars(std::string& out, Format... format) {
  std::array<char, 400> buffer;  // The smallest double has 324 decimal places.
  const auto result = std::to_chars(buffer.data(), buffer.data() + buffer.size(), format...);
  out.append(buffer.data(), result.ptr);
}

}  // namespace

std::optional<std::int64_t> parse_int64(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_double(std::string_view text) {
  const bool is_negative = take_sign(text);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (text.empty() || text.starts_with('-') || end != text.data() + text.size()) {
    return std::nullopt;
  }
  if (error == std::errc::result_out_of_range) {
    value = is_beyond_doubles(text) ? std::numeric_limits<double>::infinity() : 0;
  }
  return is_negative ? -value : value;
}

std::optional<bool> parse_boolean(std::string_view text) {
  const auto is = [&](std::string_view word) { return equal_ignoring_ascii_case(text, word); };
  if (is("t") || is("1") || is("true")) return true;
  if (is("f") || is("0") || is("false")) return false;
  return std::nullopt;
}

void append_int64(std::string& out, std::int64_t value) { append_chars(out, value); }

bool append_decimal(std::string& out, std::string_view text) {
  const bool is_negative = take_sign(text);
  const std::size_t point = text.find('.');
  std::string_view whole = text.substr(0, point);
  std::string_view fraction = point == std::string_view::npos ? "" : text.substr(point + 1);
  if (whole.empty() && fraction.empty()) return false;
  if (!is_all_digits(whole) || !is_all_digits(fraction)) return false;
  while (whole.starts_with('0')) whole.remove_prefix(1);
  while (fraction.ends_with('0')) fraction.remove_suffix(1);
  if (is_negative && !(whole.empty() && fraction.empty())) out += '-';
  out += whole.empty() ? "0" : whole;
  if (!fraction.empty()) out.append(1, '.').append(fraction);
  return true;
}

void append_decimal(std::string& out, double value) {
  // Beyond this, the fixed format writes the exact digits and not the fewest.
  constexpr double exact_limit = 0x1p63;
  if (std::abs(value) <= exact_limit) {
    append_chars(out, value == 0 ? 0.0 : value, std::chars_format::fixed);
    return;
  }
  std::string digits;
  append_chars(digits, std::abs(value), std::chars_format::scientific);
  const std::size_t e = digits.find('e');
  const std::int64_t exponent = parse_int64(std::string_view(digits).substr(e + 1)).value_or(0);
  digits.erase(e);
  std::erase(digits, '.');
  digits.resize(static_cast<std::size_t>(exponent) + 1, '0');
  out.append(value < 0 ? "-" : "").append(digits);
}

void append_double(std::string& out, double value) {
  if (std::isnan(value)) {
    out += "NaN";
  } else if (std::isinf(value)) {
    out += value < 0 ? "-INF" : "INF";
  } else {
    const std::size_t start = out.size();
    append_chars(out, value, std::chars_format::scientific);
    const std::size_t e = out.find('e', start);
    const std::int64_t exponent = parse_int64(std::string_view(out).substr(e + 1)).value_or(0);
    out.erase(e);
    out += out.find('.', start) == std::string::npos ? ".0E" : "E";
    append_int64(out, exponent);
  }
}

void append_rounded(std::string& out, double value, int significant_digits) {
  append_chars(out, value, std::chars_format::general, significant_digits);
}

bool append_uuid(std::string& out, std::string_view text) {
  constexpr std::string_view shape = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  const auto fits = [](char c, char wanted) {
    return wanted == '-' ? c == '-' : hex_digit_value(c) >= 0;
  };
  if (!std::equal(text.begin(), text.end(), shape.begin(), shape.end(), fits)) return false;
  for (const char c : text) out += c >= 'A' && c <= 'F' ? static_cast<char>(c - 'A' + 'a') : c;
  return true;
}

void append_hex(std::string& out, std::string_view bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    out += digits[byte / 16];
    out += digits[byte % 16];
  }
}

bool append_bytes_of_hex(std::string& out, std::string_view hex) {
  const auto is_hex = [](char c) { return hex_digit_value(c) >= 0; };
  if (hex.size() % 2 != 0 || !std::all_of(hex.begin(), hex.end(), is_hex)) return false;
  for (std::size_t at = 0; at < hex.size(); at += 2) {
    out += static_cast<char>(hex_digit_value(hex[at]) * 16 + hex_digit_value(hex[at + 1]));
  }
  return true;
}

std::string as_valid_utf8(std::string_view bytes) {
  std::string text;
  while (true) {
    const std::size_t bad = utf8::first_invalid(bytes);
    text += bytes.substr(0, bad);
    if (bad == std::string_view::npos) return text;
    text += '?';
    bytes.remove_prefix(bad + 1);
  }
}

}  // namespace xsparql::sql
