#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Reading and writing the ASCII digits that numbers, dates and durations are made of.
namespace xsparql {

constexpr bool is_decimal_digit(char32_t c) { return c >= '0' && c <= '9'; }

// Of digits alone. Nothing if there are none, or the value does not fit.
std::optional<std::int64_t> digits_value(std::string_view digits);
// Of the digits after a decimal point. Those past the ninth are dropped.
std::int32_t fraction_as_nanoseconds(std::string_view digits);

// With leading zeros up to the width, after any minus sign.
void append_digits(std::string& text, std::int64_t value, std::size_t width = 1);
// ".25", or nothing for zero.
void append_fraction(std::string& text, std::int32_t nanoseconds);

// Takes a text apart from the left.
class DigitScanner {
 public:
  explicit DigitScanner(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }
  bool at_end() const { return rest_.empty(); }
  void skip(std::size_t count) { rest_.remove_prefix(count); }

  bool accept(char c) {
    if (!rest_.starts_with(c)) return false;
    skip(1);
    return true;
  }
  // Takes `+` or `-` if there is one, and says whether it was `-`.
  bool accept_sign() { return !accept('+') && accept('-'); }
  // As many as there are.
  std::string_view digits() {
    const std::string_view run(rest_.begin(),
                               std::find_if_not(rest_.begin(), rest_.end(), is_decimal_digit));
    skip(run.size());
    return run;
  }
  bool accept_two_digits(int& value) {
    if (rest_.size() < 2 || !is_decimal_digit(rest_[0]) || !is_decimal_digit(rest_[1])) {
      return false;
    }
    value = (rest_[0] - '0') * 10 + (rest_[1] - '0');
    skip(2);
    return true;
  }

 private:
  std::string_view rest_;
};

}  // namespace xsparql
