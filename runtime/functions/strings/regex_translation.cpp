#include "runtime/functions/strings/regex_translation.hpp"

#include <algorithm>
#include <optional>

#include "runtime/functions/strings/regex_class.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

// What the x flag does. White space inside a character class stays.
std::string without_regex_space(std::string_view pattern) {
  std::string kept;
  int class_depth = 0;
  bool is_escaped = false;
  for (const char c : pattern) {
    if (class_depth <= 0 && is_xml_space(static_cast<unsigned char>(c))) continue;
    kept += c;
    if (!is_escaped && c == '[') ++class_depth;
    if (!is_escaped && c == ']') --class_depth;
    is_escaped = !is_escaped && c == '\\';
  }
  return kept;
}

// The character that a backslash and this one stand for, if they stand for just one.
std::optional<char32_t> escaped_regex_character(char32_t c) {
  if (c == 'n') return '\n';
  if (c == 'r') return '\r';
  if (c == 't') return '\t';
  if (std::u32string_view(U"\\|.?*+(){}-[]^$").find(c) == std::u32string_view::npos) return {};
  return c;
}

// Recursive descent. Each function reads one construct and returns it in PCRE2's syntax.
class RegexTranslator {
 public:
  RegexTranslator(std::string_view pattern, RegexFlags flags) : pattern_(pattern), flags_(flags) {}

  RegexTranslation translate() && {
    while (flags_.literal && !at_end()) result_.pattern += literal(take());
    if (!flags_.literal) result_.pattern = branches();
    if (accept(")")) fail("this ) closes no group", "write \\) for the character itself");
    return std::move(result_);
  }

 private:
  static constexpr std::size_t deepest_nesting = 200;
  static constexpr std::size_t greatest_count = 65535;

  bool at_end() const { return at_ == pattern_.size(); }
  bool sees(std::string_view text) const { return pattern_.substr(at_).starts_with(text); }
  bool sees_digit() const { return !at_end() && pattern_[at_] >= '0' && pattern_[at_] <= '9'; }
  std::size_t digit() const { return static_cast<std::size_t>(pattern_[at_] - '0'); }
  bool accept(std::string_view text) {
    if (!sees(text)) return false;
    at_ += text.size();
    return true;
  }
  char32_t take() {
    if (at_end()) fail("it ends too soon");
    return utf8::next(pattern_, at_);
  }

  [[noreturn]] void fail(std::string_view problem, std::string hint = {}) const {
    throw Error("FORX0002", "the regular expression {} is invalid at character {}: {}",
                excerpt(pattern_), utf8::count(pattern_.substr(0, at_)), problem)
        .hint(std::move(hint));
  }

  void descend() {
    if (++depth_ > deepest_nesting)
      fail(fmt::format("its brackets are nested more than {} deep", deepest_nesting));
  }

  std::string branches() {
    std::string all;
    while (!at_end() && !sees(")")) all += accept("|") ? "|" : piece();
    return all;
  }

  std::string piece() {
    const bool is_anchor = sees("^") || sees("$");
    std::string repeated = atom();
    std::string count = quantifier();
    if (count.empty()) return repeated;
    if (accept("?")) count += '?';
    return (is_anchor ? "(?:" + repeated + ")" : repeated) + count;
  }

  std::string atom() {
    const char32_t c = take();
    switch (c) {
      case '(': return group();
      case '[': return character_class();
      case '\\': return escape();
      case '.': return flags_.dot_matches_all ? "(?s:.)" : R"([^\n\r])";
      // A line break at the very end starts no further line.
      case '^': return flags_.multi_line ? "(?m:^)" : R"(\A)";
      case '$': return flags_.multi_line ? R"((?:(?=\n)|\z(?<!\n)))" : R"(\z)";
      case '?':
      case '*':
      case '+':
      case '{': fail_unescaped(c, "has nothing to repeat");
      case '}':
      case ']': fail_unescaped(c, "closes nothing");
      default: return literal(c);
    }
  }

  [[noreturn]] void fail_unescaped(char32_t c, std::string_view problem) const {
    fail(fmt::format("this {} {}", static_cast<char>(c), problem),
         fmt::format("write \\{} for the character itself", static_cast<char>(c)));
  }

  std::string literal(char32_t c) const {
    if (!flags_.ignore_case) return regex_literal(c);
    RegexClass variants;
    variants.add_range_in_any_case(c, c);
    return variants.pattern();
  }

  std::string group() {
    const bool captures = !accept("?:");
    if (captures && accept("?")) {
      fail("only (?: may start a group", "XPath has no look-around, named groups or inline flags");
    }
    descend();
    if (captures) {
      result_.group_parents.push_back(open_groups_.back());
      open_groups_.push_back(result_.group_parents.size() - 1);
    }
    const std::string inside = branches();
    if (!accept(")")) fail("a ( is not closed");
    if (captures) open_groups_.pop_back();
    --depth_;
    return (captures ? "(" : "(?:") + inside + ")";
  }

  std::string quantifier() {
    for (const char* sign : {"?", "*", "+"}) {
      if (accept(sign)) return sign;
    }
    if (!accept("{")) return {};
    const std::size_t least = count();
    constexpr std::size_t unbounded = std::string::npos;
    std::size_t most = least;
    if (accept(",")) most = sees("}") ? unbounded : count();
    if (!accept("}")) fail("a { is not closed");
    if (most < least) fail("the greater count comes first");

    if (least > greatest_count) limit_text(greatest_count - 1);
    if (most <= greatest_count) return fmt::format("{{{},{}}}", least, most);
    if (most != unbounded) limit_text(most);
    return fmt::format("{{{},}}", std::min(least, greatest_count));
  }

  std::size_t count() {
    constexpr std::size_t beyond_any_text = std::size_t{1} << 40U;
    if (!sees_digit()) fail("a count must follow", "write \\{ for the character itself");
    std::size_t value = 0;
    for (; sees_digit(); ++at_) value = std::min(value * 10 + digit(), beyond_any_text);
    return value;
  }

  void limit_text(std::size_t length) {
    result_.longest_text = std::min(result_.longest_text, length);
  }

  std::string escape() {
    if (sees_digit() && digit() != 0) return back_reference();
    RegexClass members;
    const std::optional<char32_t> single = class_escape(members);
    return single ? regex_literal(*single) : members.pattern();
  }

  // Further digits belong to the number as long as there is such a group.
  std::string back_reference() {
    const std::size_t groups = result_.group_parents.size() - 1;
    std::size_t number = take() - '0';
    for (; sees_digit() && number * 10 + digit() <= groups; ++at_) number = number * 10 + digit();
    const bool is_open = std::binary_search(open_groups_.begin(), open_groups_.end(), number);
    if (number > groups || is_open) fail(fmt::format("no group {} ends before here", number));
    return fmt::format("(?{}:\\g{{{}}})", flags_.ignore_case ? "i" : "", number);
  }

  // After a backslash. Returns the one character that the escape stands for, or else adds them all.
  std::optional<char32_t> class_escape(RegexClass& members) {
    const char32_t letter = take();
    if (const std::optional<char32_t> single = escaped_regex_character(letter)) return single;
    if (letter == 'p' || letter == 'P') {
      const std::size_t close = pattern_.find('}', at_);
      if (!accept("{") || close == std::string_view::npos) fail("a name in braces must follow");
      const std::string_view name = pattern_.substr(at_, close - at_);
      at_ = close + 1;
      if (!members.add_property(letter, name)) {
        fail(fmt::format("{} is no Unicode category or block", excerpt(name)),
             "a category is written as \\p{Lu}, and a block as \\p{IsBasicLatin}");
      }
    } else if (!members.add_escape(letter)) {
      fail(fmt::format("XPath has no escape \\{}", utf8::encode({&letter, 1})));
    }
    return std::nullopt;
  }

  // After the opening bracket.
  std::string character_class() {
    const bool is_negated = accept("^");
    if (sees("]") || sees("-[")) fail("a character class is empty");
    RegexClass members;
    while (!at_end() && !sees("]") && !sees("-[")) class_member(members);
    std::string pattern = is_negated ? members.complement_pattern() : members.pattern();
    if (accept("-[")) {
      descend();
      pattern = fmt::format("(?:(?!{}){})", character_class(), pattern);
      --depth_;
    }
    if (!accept("]")) fail("a [ is not closed");
    return pattern;
  }

  void class_member(RegexClass& members) {
    const bool starts_with_hyphen = sees("-");
    const std::optional<char32_t> first = class_character(members);
    if (!first) return;
    std::optional<char32_t> last = first;
    if (!sees("-[") && !sees("-]") && !sees("--[") && accept("-")) {
      if (starts_with_hyphen || sees("-")) fail_unescaped('-', "cannot be an end of a range");
      last = class_character(members);
      if (!last) fail("a range must end in a single character");
      if (*last < *first) fail("a range ends before it starts");
    }
    if (flags_.ignore_case) {
      members.add_range_in_any_case(*first, *last);
    } else {
      members.add_range(*first, *last);
    }
  }

  std::optional<char32_t> class_character(RegexClass& members) {
    const char32_t c = take();
    if (c == '[') fail_unescaped(c, "is inside a character class");
    return c == '\\' ? class_escape(members) : c;
  }

  std::string_view pattern_;
  RegexFlags flags_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::vector<std::size_t> open_groups_{0};
  RegexTranslation result_;
};

}  // namespace

RegexFlags RegexFlags::parse(std::string_view letters) {
  if (letters.find_first_not_of("smixq") != std::string_view::npos) {
    throw Error("FORX0001", "the regular expression flags {} are invalid", excerpt(letters))
        .hint("the flags are s, m, i, x and q");
  }
  const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
  return {.dot_matches_all = has('s'),
          .multi_line = has('m'),
          .ignore_case = has('i'),
          .ignore_space = has('x'),
          .literal = has('q')};
}

RegexTranslation translate_regex(std::string_view pattern, RegexFlags flags) {
  if (!flags.ignore_space || flags.literal) return RegexTranslator(pattern, flags).translate();
  return RegexTranslator(without_regex_space(pattern), flags).translate();
}

}  // namespace xsparql
