#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql {

struct RegexFlags {
  bool dot_matches_all = false;  // s
  bool multi_line = false;       // m
  bool ignore_case = false;      // i
  bool ignore_space = false;     // x
  bool literal = false;          // q

  // Throws FORX0001.
  static RegexFlags parse(std::string_view letters);
};

struct RegexTranslation {
  // In PCRE2's syntax, with the flags worked in and the same groups.
  std::string pattern;
  // Group 0, the whole match, has an entry too.
  std::vector<std::size_t> group_parents{0};
  // PCRE2 counts repeats to 65535 only. A pattern with greater counts is right for texts of up to
  // this many characters.
  std::size_t longest_text = std::numeric_limits<std::size_t>::max();
};

// Reads the syntax of XSD 1.1 with XPath's additions. Throws FORX0002 for anything else.
RegexTranslation translate_regex(std::string_view pattern, RegexFlags flags);

}  // namespace xsparql
