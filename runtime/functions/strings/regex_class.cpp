#include "runtime/functions/strings/regex_class.hpp"

#include <fmt/core.h>
#include <unicode/uchar.h>
#include <unicode/uniset.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "runtime/model/characters.hpp"

namespace xsparql {
namespace {

constexpr char32_t last_code_point = 0x10FFFF;
constexpr char32_t first_surrogate = 0xD800;
constexpr char32_t last_surrogate = 0xDFFF;

// XSD's names for Unicode's general categories, which are PCRE2's too.
constexpr auto regex_categories = std::to_array<std::string_view>(
    {"L",  "Lu", "Ll", "Lt", "Lm", "Lo", "M",  "Mn", "Mc", "Me", "N",  "Nd",
     "Nl", "No", "P",  "Pc", "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Z",  "Zs",
     "Zl", "Zp", "S",  "Sm", "Sc", "Sk", "So", "C",  "Cc", "Cf", "Co", "Cn"});

// XML's name characters, which for \i and \c include the colon.
icu::UnicodeSet name_characters(bool (*accepts)(char32_t)) {
  icu::UnicodeSet set(':', ':');
  for (char32_t c = 0; c <= last_code_point; ++c) {
    const char32_t first = c;
    while (accepts(c)) ++c;
    if (c > first) set.add(static_cast<UChar32>(first), static_cast<UChar32>(c - 1));
  }
  return set;
}

// Of \s, \i or \c.
icu::UnicodeSet escaped_characters(char32_t letter) {
  if (letter == 's') return icu::UnicodeSet().add(' ').add('\t').add('\n').add('\r');
  static const icu::UnicodeSet initial = name_characters(is_name_start);
  static const icu::UnicodeSet further = name_characters(is_name_char);
  return letter == 'i' ? initial : further;
}

// Empty if there is no such block.
icu::UnicodeSet block_characters(std::string_view name) {
  icu::UnicodeSet set;
  const auto is_allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (!std::all_of(name.begin(), name.end(), is_allowed)) return set;
  const std::int32_t block = u_getPropertyValueEnum(UCHAR_BLOCK, std::string(name).c_str());
  UErrorCode status = U_ZERO_ERROR;
  if (block > UBLOCK_NO_BLOCK) set.applyIntPropertyValue(UCHAR_BLOCK, block, status);
  return set;
}

void add_unicode_set(RegexClass& target, const icu::UnicodeSet& set) {
  for (std::int32_t i = 0; i < set.getRangeCount(); ++i) {
    target.add_range(static_cast<char32_t>(set.getRangeStart(i)),
                     static_cast<char32_t>(set.getRangeEnd(i)));
  }
}

}  // namespace

std::string regex_literal(char32_t c) {
  return fmt::format("\\x{{{:X}}}", static_cast<std::uint32_t>(c));
}

void RegexClass::add_range(char32_t first, char32_t last) {
  // PCRE2 refuses a surrogate as either end.
  if (first >= first_surrogate && first <= last_surrogate) first = last_surrogate + 1;
  if (last >= first_surrogate && last <= last_surrogate) last = first_surrogate - 1;
  if (first <= last) members_ += regex_literal(first);
  if (first < last) members_ += "-" + regex_literal(last);
}

// PCRE2's own caseless mode would also widen blocks and categories, which XPath forbids.
void RegexClass::add_range_in_any_case(char32_t first, char32_t last) {
  icu::UnicodeSet set(static_cast<UChar32>(first), static_cast<UChar32>(last));
  add_unicode_set(*this, set.closeOver(USET_CASE_INSENSITIVE));
}

bool RegexClass::add_escape(char32_t letter) {
  switch (letter) {
    case 'd': members_ += R"(\p{Nd})"; return true;
    case 'D': members_ += R"(\P{Nd})"; return true;
    case 'w': members_ += R"(\p{L}\p{M}\p{N}\p{S})"; return true;
    case 'W': members_ += R"(\p{P}\p{Z}\p{C})"; return true;
    case 's':
    case 'i':
    case 'c': add_unicode_set(*this, escaped_characters(letter)); return true;
    case 'S':
    case 'I':
    case 'C':
      add_unicode_set(*this, escaped_characters(letter - 'A' + 'a').complement());
      return true;
    default: return false;
  }
}

bool RegexClass::add_property(char32_t letter, std::string_view name) {
  if (std::find(regex_categories.begin(), regex_categories.end(), name) != regex_categories.end()) {
    members_ += fmt::format("\\{}{{{}}}", static_cast<char>(letter), name);
    return true;
  }
  if (!name.starts_with("Is")) return false;
  icu::UnicodeSet block = block_characters(name.substr(2));
  if (block.isEmpty() != 0) return false;
  add_unicode_set(*this, letter == 'P' ? block.complement() : block);
  return true;
}

}  // namespace xsparql
