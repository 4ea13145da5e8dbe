#include "runtime/functions/formats/numbering.hpp"

#include <unicode/rbnf.h>

#include <algorithm>
#include <array>

#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

struct NamedNumbering {
  std::u32string_view token;
  Numbering::Style style;
  LetterCase letter_case = LetterCase::lower;
};

constexpr std::array<NamedNumbering, 13> named_numberings{{
    {U"a", Numbering::Style::alphabet},
    {U"A", Numbering::Style::alphabet},
    {U"\u03B1", Numbering::Style::alphabet},  // Greek alpha
    {U"\u0391", Numbering::Style::alphabet},
    {U"i", Numbering::Style::roman},
    {U"I", Numbering::Style::roman, LetterCase::upper},
    {U"w", Numbering::Style::words},
    {U"W", Numbering::Style::words, LetterCase::upper},
    {U"Ww", Numbering::Style::words, LetterCase::title},
    {U"①", Numbering::Style::enclosed},
    {U"⑴", Numbering::Style::enclosed},
    {U"⒈", Numbering::Style::enclosed},
    {U"一", Numbering::Style::kanji},
}};

// The numbers that a style can write.
bool style_covers(Numbering::Style style, std::int64_t number) {
  switch (style) {
    case Numbering::Style::digits: return false;
    case Numbering::Style::alphabet: return number > 0;
    case Numbering::Style::roman: return number > 0 && number < 4000;
    case Numbering::Style::enclosed: return number > 0 && number <= 20;
    case Numbering::Style::words:
    case Numbering::Style::kanji: return number < 1'000'000'000'000'000'000;
  }
  return false;
}

// a to z, then aa, ab and so on.
void append_alphabetic(std::string& text, std::int64_t number, char32_t first) {
  const bool is_greek = first > U'z';
  const int letters = is_greek ? 24 : 26;
  constexpr char32_t final_sigma = 17;
  if (number > letters) append_alphabetic(text, (number - 1) / letters, first);
  const auto index = static_cast<char32_t>((number - 1) % letters);
  utf8::append(text, first + index + (is_greek && index >= final_sigma ? 1 : 0));
}

std::string roman_numeral(std::int64_t number) {
  static constexpr std::array<std::pair<int, std::string_view>, 13> signs{{{1000, "m"},
                                                                           {900, "cm"},
                                                                           {500, "d"},
                                                                           {400, "cd"},
                                                                           {100, "c"},
                                                                           {90, "xc"},
                                                                           {50, "l"},
                                                                           {40, "xl"},
                                                                           {10, "x"},
                                                                           {9, "ix"},
                                                                           {5, "v"},
                                                                           {4, "iv"},
                                                                           {1, "i"}}};
  std::string text;
  for (const auto& [value, sign] : signs) {
    for (; number >= value; number -= value) text += sign;
  }
  return text;
}

class NumberSpeller {
 public:
  explicit NumberSpeller(const char* language)
      : format_(icu::URBNF_SPELLOUT, icu::Locale(language), status_) {}

  std::string spell(std::int64_t number, const char16_t* rules) const {
    UErrorCode status = status_;
    icu::UnicodeString words;
    icu::FieldPosition position;
    if (U_SUCCESS(status) != 0) format_.format(number, rules, words, position, status);
    if (U_FAILURE(status) != 0) {
      throw Error("", "cannot write {} in words: ICU reports {}", number, u_errorName(status));
    }
    std::string text;
    return words.toUTF8String(text);
  }

 private:
  UErrorCode status_ = U_ZERO_ERROR;
  icu::RuleBasedNumberFormat format_;
};

std::string english_words(std::int64_t number, const char16_t* rules) {
  thread_local const NumberSpeller speller("en");
  return speller.spell(number, rules);
}

std::string kanji_numeral(std::int64_t number) {
  thread_local const NumberSpeller speller("ja");
  return speller.spell(number, u"%spellout-cardinal");
}

std::string_view ordinal_suffix(std::string_view digits) {
  const bool is_teen = digits.size() > 1 && digits[digits.size() - 2] == '1';
  switch (is_teen ? '0' : digits.back()) {
    case '1': return "st";
    case '2': return "nd";
    case '3': return "rd";
    default: return "th";
  }
}

// c or o, perhaps with a variation in brackets; then a or t. Each is optional.
bool is_format_modifier(std::string_view modifier) {
  if (modifier.ends_with('a') || modifier.ends_with('t')) modifier.remove_suffix(1);
  if (modifier.empty()) return true;
  if (modifier[0] != 'c' && modifier[0] != 'o') return false;
  return modifier.size() == 1 ||
         (modifier.size() > 3 && modifier[1] == '(' && modifier.back() == ')');
}

}  // namespace

void append_in_case(std::string& text, std::string_view lower, LetterCase letter_case) {
  bool starts_word = true;
  for (const char c : lower) {
    const bool is_letter = c >= 'a' && c <= 'z';
    const bool is_capital =
        letter_case == LetterCase::upper || (letter_case == LetterCase::title && starts_word);
    text += is_letter && is_capital ? static_cast<char>(c - 'a' + 'A') : c;
    starts_word = !is_letter;
  }
}

std::optional<Numbering> Numbering::find(std::u32string_view token) {
  for (const NamedNumbering& named : named_numberings) {
    if (named.token != token) continue;
    return Numbering{.style = named.style, .one = token[0], .letter_case = named.letter_case};
  }
  auto digits = DigitPattern::parse(token);
  if (!digits) return std::nullopt;
  return Numbering{.digits = std::move(*digits)};
}

Numbering Numbering::from_picture(std::string_view picture) {
  const auto invalid = [&](const char* hint) {
    return Error("FODF1310", "{} is not a valid picture for an integer", excerpt(picture))
        .hint(hint);
  };
  const std::size_t semicolon = picture.rfind(';');
  const std::u32string token = utf8::decode(picture.substr(0, semicolon));
  const std::string_view modifier =
      semicolon == std::string_view::npos ? "" : picture.substr(semicolon + 1);
  if (!is_format_modifier(modifier)) throw invalid("after `;` write o for an ordinal, or nothing");
  const auto found = find(token);
  if (!found && (token.empty() || DigitPattern::is_meant(token))) {
    throw invalid("write digits as in 001 or #,##0, or one of a, A, i, I, w, W and Ww");
  }
  Numbering numbering = found.value_or(Numbering());
  numbering.is_ordinal = modifier.starts_with('o');
  return numbering;
}

void Numbering::append(std::string& text, const Decimal& integer) const {
  if (integer.sign() < 0) text += '-';
  const Decimal size = integer.abs();
  const auto number = size.to_int64();
  switch (number && style_covers(style, *number) ? style : Style::digits) {
    case Style::alphabet: return append_alphabetic(text, *number, one);
    case Style::roman: return append_in_case(text, roman_numeral(*number), letter_case);
    case Style::enclosed: return utf8::append(text, one + static_cast<char32_t>(*number - 1));
    case Style::kanji: text += kanji_numeral(*number); return;
    case Style::words:
      return append_in_case(
          text, english_words(*number, is_ordinal ? u"%spellout-ordinal" : u"%spellout-cardinal"),
          letter_case);
    case Style::digits: break;
  }
  const std::string plain = size.text();
  digits.append(text, plain);
  if (is_ordinal) text += ordinal_suffix(plain);
}

}  // namespace xsparql
