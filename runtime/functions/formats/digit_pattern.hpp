#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql {

// How a run of digits is written: `#,##0` or `٠٠`.
class DigitPattern {
 public:
  // Where the digits are counted from, and padded away from: the end of a whole number, or the
  // start of a fraction.
  enum class Anchor : std::uint8_t { end, start };

  struct Separator {
    std::size_t position;  // The digits between it and the anchor.
    char32_t character;
  };

  // Whether a format token is meant as one: it has a decimal digit of any script.
  static bool is_meant(std::u32string_view token);
  // Nothing if the token breaks the rules of fn:format-integer, mirrored for a fraction.
  static std::optional<DigitPattern> parse(std::u32string_view token, Anchor anchor = Anchor::end);

  // Makes evenly spaced separators go on beyond the pattern.
  void detect_regular_grouping();
  // Writes ASCII digits in the pattern's script, with padding and separators.
  void append(std::string& text, std::string_view digits) const;

  Anchor anchor = Anchor::end;
  char32_t zero = U'0';
  std::size_t mandatory = 1;
  std::size_t positions = 1;          // Mandatory and optional.
  std::vector<Separator> separators;  // Nearest to the anchor first.
  std::size_t interval = 0;           // Between separators, if they are regular.

 private:
  std::optional<char32_t> separator_at(std::size_t position) const;
};

}  // namespace xsparql
