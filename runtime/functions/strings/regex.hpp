#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace xsparql {

class Context;

// An XPath regular expression, which SPARQL uses too. It is for one thread at a time.
//
// Matching throws a FatalError if it would take unreasonably long. The operations that cut a text
// at the matches throw FORX0003 if the expression matches the empty string.
class Regex {
 public:
  // What each group matched, as parts of the text. Group 0 is the whole match.
  class Match {
   public:
    Match(std::string_view text, std::span<const std::size_t> offsets)
        : text_(text), offsets_(offsets) {}
    // Nothing if there is no such group, or it took no part in the match.
    std::optional<std::string_view> group(std::size_t number) const;

   private:
    std::string_view text_;
    std::span<const std::size_t> offsets_;
  };
  using TextVisitor = absl::FunctionRef<void(std::string_view)>;
  using MatchVisitor = absl::FunctionRef<void(const Match&)>;

  // Throws FORX0001 for bad flags, and FORX0002 for a bad pattern.
  Regex(std::string_view pattern, std::string_view flags);
  ~Regex();

  // Whether it matches any part of the text.
  bool matches(std::string_view text) const;
  // As fn:replace: `$1` stands for a group. Throws FORX0004 for a bad replacement.
  std::string replace(std::string_view text, std::string_view replacement) const;
  // As fn:tokenize: visits the parts between the matches, of which an empty text has none.
  void tokenize(std::string_view text, TextVisitor visit) const;
  // Visits in turn each match and the text before it, and then the text after the last. The
  // visitors must not use this expression.
  void scan(std::string_view text, TextVisitor between, MatchVisitor match) const;

  // For each group, the number of the one that encloses it.
  std::span<const std::size_t> group_parents() const;

 private:
  class Program;
  std::unique_ptr<Program> program_;
};

// Compiles each pattern once in a run. The reference lasts until the next call.
const Regex& cached_regex(Context& context, std::string_view pattern, std::string_view flags);

}  // namespace xsparql
