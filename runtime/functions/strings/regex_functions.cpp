#include <algorithm>
#include <tuple>

#include "runtime/functions/families.hpp"
#include "runtime/functions/strings/regex.hpp"
#include "runtime/functions/strings/text_argument.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

using FlagLetters = Trailing<std::string_view>;

const Regex& regex_argument(const Call& call, std::string_view pattern, FlagLetters flags) {
  return cached_regex(call.context, pattern, flags.value_or(""));
}

bool fn_matches(const Call& call, const TextArgument& text, std::string_view pattern,
                FlagLetters flags) {
  return regex_argument(call, pattern, flags).matches(text.view());
}

std::string fn_replace(const Call& call, const TextArgument& text, std::string_view pattern,
                       std::string_view replacement, FlagLetters flags) {
  return regex_argument(call, pattern, flags).replace(text.view(), replacement);
}

Many<String> fn_tokenize(const Call& call, const TextArgument& text,
                         Trailing<std::string_view> pattern, FlagLetters flags) {
  Sequence tokens;
  const auto add = [&](std::string_view token) { tokens.push_back(text.part(token)); };
  if (pattern) {
    regex_argument(call, *pattern, flags).tokenize(text.view(), add);
  } else {
    for (const std::string_view word : split_at_space(text.view())) add(word);
  }
  return tokens;
}

// Builds the element that fn:analyze-string returns.
class StringAnalysis {
 public:
  explicit StringAnalysis(const Regex& regex) : regex_(regex) {}

  Item analyze(std::string_view text) {
    builder_.start_element(names().result);
    builder_.namespace_binding("fn", vocabulary::fn);
    regex_.scan(
        text, [&](std::string_view between) { add_non_match(between); },
        [&](const Regex::Match& match) { add_match(match); });
    builder_.end_element();
    return builder_.finish();
  }

 private:
  struct Names {
    Name result{vocabulary::fn, "analyze-string-result", "fn"};
    Name match{vocabulary::fn, "match", "fn"};
    Name non_match{vocabulary::fn, "non-match", "fn"};
    Name group{vocabulary::fn, "group", "fn"};
    Name number{"", "nr"};
  };
  struct Capture {
    std::size_t number;
    std::string_view text;
  };

  static const Names& names() {
    static const Names all;
    return all;
  }

  void add_non_match(std::string_view text) {
    if (text.empty()) return;
    builder_.start_element(names().non_match);
    builder_.text(text);
    builder_.end_element();
  }

  void add_match(const Regex::Match& match) {
    captures_.clear();
    for (std::size_t number = 1; number < regex_.group_parents().size(); ++number) {
      if (const auto text = match.group(number)) captures_.push_back({number, *text});
    }
    std::sort(captures_.begin(), captures_.end(), [](const Capture& a, const Capture& b) {
      return std::tuple(a.text.data(), a.text.size(), a.number) <
             std::tuple(b.text.data(), b.text.size(), b.number);
    });
    builder_.start_element(names().match);
    add_content({0, match.group(0).value_or("")});
    builder_.end_element();
  }

  // A repeated group may keep inner captures from an earlier round, which lie outside it.
  void add_content(Capture outer) {
    const char* at = outer.text.data();
    const char* end = at + outer.text.size();
    for (const Capture& inner : captures_) {
      const char* inner_end = inner.text.data() + inner.text.size();
      if (regex_.group_parents()[inner.number] != outer.number) continue;
      if (inner.text.data() < at || inner_end > end) continue;
      builder_.text({at, inner.text.data()});
      builder_.start_element(names().group);
      builder_.attribute(names().number, std::to_string(inner.number));
      add_content(inner);
      builder_.end_element();
      at = inner_end;
    }
    builder_.text({at, end});
  }

  const Regex& regex_;
  TreeBuilder builder_;
  std::vector<Capture> captures_;  // Of one match, from left to right.
};

NodeOf<NodeKind::element> fn_analyze_string(const Call& call, const TextArgument& text,
                                            std::string_view pattern, FlagLetters flags) {
  return StringAnalysis(regex_argument(call, pattern, flags)).analyze(text.view());
}

}  // namespace

void add_regex_functions(FunctionLibrary& library) {
  library.add<fn_matches>(
      {"fn:matches", "Whether a regular expression matches any part of a string."});
  library.add<fn_replace>(
      {"fn:replace", "Replaces each match of a regular expression; `$1` is its first group."});
  library.add<fn_tokenize>(
      {"fn:tokenize", "Cuts a string at each match of a regular expression, or at white space."});
  library.add<fn_analyze_string>(
      {.name = "fn:analyze-string",
       .summary = "An element that marks up a string's matches and their groups.",
       .effects = Effects::fresh});
}

}  // namespace xsparql
