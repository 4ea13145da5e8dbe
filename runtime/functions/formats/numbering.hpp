#pragma once

#include <cstdint>

#include "runtime/functions/formats/digit_pattern.hpp"
#include "runtime/model/decimal.hpp"

namespace xsparql {

enum class LetterCase : std::uint8_t { lower, upper, title };
// Of ASCII text in lower case.
void append_in_case(std::string& text, std::string_view lower, LetterCase letter_case);

// A way to write integers: digits, letters, Roman numerals, English words and a few more.
struct Numbering {
  enum class Style : std::uint8_t { digits, alphabet, roman, words, enclosed, kanji };

  // From a format token. Nothing if it is a faulty digit pattern, or names no known sequence.
  static std::optional<Numbering> find(std::u32string_view token);
  // From the picture of fn:format-integer. Throws FODF1310.
  static Numbering from_picture(std::string_view picture);

  // A number that the style cannot write comes as digits.
  void append(std::string& text, const Decimal& integer) const;

  Style style = Style::digits;
  DigitPattern digits;
  char32_t one = U'1';  // The first sign of an alphabet, or of the enclosed numbers.
  LetterCase letter_case = LetterCase::lower;
  bool is_ordinal = false;
};

}  // namespace xsparql
