#pragma once

#include <string>
#include <string_view>

namespace xsparql {

// A set of characters, kept as the inside of a PCRE2 character class.
class RegexClass {
 public:
  void add_range(char32_t first, char32_t last);
  // With every character that differs from one of these in case alone.
  void add_range_in_any_case(char32_t first, char32_t last);
  // The letter of an escape such as \d or \W. Returns whether there is such an escape.
  bool add_escape(char32_t letter);
  // `letter` is the p of \p{Lu}, or the P of \P{IsGreek}. Returns whether the name is known.
  bool add_property(char32_t letter, std::string_view name);

  // Each matches one character.
  std::string pattern() const { return "[" + members() + "]"; }
  std::string complement_pattern() const { return "[^" + members() + "]"; }

 private:
  // PCRE2 has no empty class, but no text has a surrogate.
  std::string members() const { return members_.empty() ? "\\p{Cs}" : members_; }

  std::string members_;
};

// A character as PCRE2 reads it literally, inside a class or outside.
std::string regex_literal(char32_t c);

}  // namespace xsparql
