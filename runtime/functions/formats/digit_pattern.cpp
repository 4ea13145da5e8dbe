#include "runtime/functions/formats/digit_pattern.hpp"

#include <unicode/uchar.h>

#include <algorithm>

#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

bool is_digit_of_any_script(char32_t c) { return u_isdigit(static_cast<UChar32>(c)) != 0; }

bool may_separate_digits(char32_t c) {
  return (U_GET_GC_MASK(static_cast<UChar32>(c)) & (U_GC_N_MASK | U_GC_L_MASK)) == 0;
}

}  // namespace

bool DigitPattern::is_meant(std::u32string_view token) {
  return std::any_of(token.begin(), token.end(), is_digit_of_any_script);
}

std::optional<DigitPattern> DigitPattern::parse(std::u32string_view token, Anchor anchor) {
  DigitPattern pattern{.anchor = anchor, .mandatory = 0, .positions = 0};
  bool follows_digit = false;
  for (std::size_t i = 0; i < token.size(); ++i) {
    const char32_t c = token[anchor == Anchor::start ? i : token.size() - 1 - i];
    const bool is_mandatory = is_digit_of_any_script(c);
    if (is_mandatory) {
      const char32_t zero = c - static_cast<char32_t>(u_charDigitValue(static_cast<UChar32>(c)));
      const bool follows_optional = pattern.positions > pattern.mandatory;
      if (follows_optional || (pattern.mandatory != 0 && zero != pattern.zero)) return std::nullopt;
      pattern.zero = zero;
      ++pattern.mandatory;
    } else if (c != U'#') {
      if (!follows_digit || !may_separate_digits(c)) return std::nullopt;
      pattern.separators.push_back({pattern.positions, c});
    }
    follows_digit = is_mandatory || c == U'#';
    if (follows_digit) ++pattern.positions;
  }
  if (!follows_digit || pattern.mandatory == 0) return std::nullopt;
  pattern.detect_regular_grouping();
  return pattern;
}

void DigitPattern::detect_regular_grouping() {
  if (separators.empty()) return;
  const Separator first = separators.front();
  std::size_t expected = first.position;
  for (const Separator& separator : separators) {
    if (separator.position != expected || separator.character != first.character) return;
    expected += first.position;
  }
  if (expected >= positions) interval = first.position;
}

std::optional<char32_t> DigitPattern::separator_at(std::size_t position) const {
  if (interval != 0) {
    return position % interval == 0 ? std::optional(separators.front().character) : std::nullopt;
  }
  const auto found = std::partition_point(separators.begin(), separators.end(),
                                          [&](Separator each) { return each.position < position; });
  if (found == separators.end() || found->position != position) return std::nullopt;
  return found->character;
}

void DigitPattern::append(std::string& text, std::string_view digits) const {
  const std::size_t size = std::max(digits.size(), mandatory);
  const std::size_t first = anchor == Anchor::end ? size - digits.size() : 0;
  for (std::size_t i = 0; i < size; ++i) {
    if (i != 0) {
      const auto separator = separator_at(anchor == Anchor::end ? size - i : i);
      if (separator) utf8::append(text, *separator);
    }
    const bool is_padding = i < first || i - first >= digits.size();
    utf8::append(text, zero + static_cast<char32_t>(is_padding ? 0 : digits[i - first] - '0'));
  }
}

}  // namespace xsparql
