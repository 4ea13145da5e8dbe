#include <absl/container/flat_hash_set.h>

#include "runtime/functions/annotations/interval_relations.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/annotation_order.hpp"
#include "runtime/functions/sparql/faults.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/functions/strings/regex.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

// The functions on strings, section 17.4.3 of SPARQL 1.1.
namespace xsparql::sparql {
namespace {

Item string_literal(std::string_view text, std::string_view language) {
  return language.empty() ? Item::string(text) : term_item(TermView::tagged(text, language));
}

// The Recommendation's "argument compatible".
bool can_search(const Operand& text, const Operand& part) {
  if (!text.is_string()) return false;
  return part.is_plain() ||
         (part.is_tagged() && equal_ignoring_ascii_case(text.language(), part.language()));
}

Outcome length_of_string(const Operand& text) {
  if (!text.is_string()) return std::nullopt;
  return Item::integer(static_cast<std::int64_t>(utf8::count(text.text())));
}

Outcome substr(const Operand& text, const Operand& start, const Trailing<Operand>& length) {
  const Item first = start.number();
  if (!text.is_string() || first.is_absent()) return std::nullopt;
  if (!length) return string_literal(substring_of(text.text(), to_double(first)), text.language());
  const Item count = length->number();
  if (count.is_absent()) return std::nullopt;
  return string_literal(substring_of(text.text(), to_double(first), to_double(count)),
                        text.language());
}

template <std::string (*Change)(std::string_view)>
Outcome change_case(const Operand& text) {
  if (!text.is_string()) return std::nullopt;
  return string_literal(Change(text.text()), text.language());
}

Outcome encode_string_for_uri(const Operand& text) {
  if (!text.is_string()) return std::nullopt;
  return Item::string(encode_for_uri(text.text()));
}

Verdict strstarts(const Operand& text, const Operand& part) {
  if (!can_search(text, part)) return std::nullopt;
  return text.text().starts_with(part.text());
}

Verdict strends(const Operand& text, const Operand& part) {
  if (!can_search(text, part)) return std::nullopt;
  return text.text().ends_with(part.text());
}

// Of annotations, it is Allen's relation of that name.
Verdict string_contains(const Call& call, const Operand& text, const Operand& part) {
  if (can_search(text, part)) return find_text(text.text(), part.text()) != std::string_view::npos;
  if (!is_annotation_operand(text) && !is_annotation_operand(part)) return std::nullopt;
  const Sequence related = sparql_interval_contains(call, text.item(), part.item());
  return related.empty() ? std::nullopt : Verdict(related.first().as_boolean());
}

// Without a match, these two drop the language tag.
Outcome strbefore(const Operand& text, const Operand& part) {
  if (!can_search(text, part)) return std::nullopt;
  const std::size_t at = find_text(text.text(), part.text());
  if (at == std::string_view::npos) return Item::string("");
  return string_literal(text.text().substr(0, at), text.language());
}

Outcome strafter(const Operand& text, const Operand& part) {
  if (!can_search(text, part)) return std::nullopt;
  const std::size_t at = find_text(text.text(), part.text());
  if (at == std::string_view::npos) return Item::string("");
  return string_literal(text.text().substr(at + part.text().size()), text.language());
}

// Keeps a language tag that all the parts have.
Outcome concat_strings(Rest<Operand> parts) {
  std::string text;
  std::string_view language;
  for (const Sequence& argument : parts) {
    const Operand part(argument.first());
    if (!part.is_string()) return std::nullopt;
    text += part.text();
    if (&argument == parts.data()) language = part.language();
    if (!equal_ignoring_ascii_case(language, part.language())) language = {};
  }
  return string_literal(text, language);
}

// One use of a regular expression, whose parts may be malformed.
struct RegexUse {
  std::string_view pattern;
  std::string_view flags;
  std::optional<std::string_view> replacement;
};

// The uses that have failed, and would fail again whatever the text.
class FaultyRegexUses {
 public:
  bool contains(const RegexUse& use) const { return !keys_.empty() && keys_.contains(key(use)); }
  void add(const RegexUse& use) {
    if (keys_.size() == capacity) keys_.clear();
    keys_.insert(key(use));
  }

 private:
  static constexpr std::size_t capacity = 4096;
  using Key = std::tuple<std::string, std::string, std::optional<std::string>>;

  static Key key(const RegexUse& use) { return Key(use.pattern, use.flags, use.replacement); }

  absl::flat_hash_set<Key> keys_;
};

// Does the work, unless the use is faulty.
void with_regex(Context& context, const RegexUse& use, absl::FunctionRef<void(const Regex&)> work) {
  auto& faulty = context.state<FaultyRegexUses>();
  if (faulty.contains(use)) return;
  if (const auto fault = fault_in([&] { work(cached_regex(context, use.pattern, use.flags)); })) {
    faulty.add(use);
    warn_of_fault(context, *fault);
  }
}

Verdict regex_matches(const Call& call, const Operand& text, const Operand& pattern,
                      const Trailing<Operand>& flags) {
  if (!text.is_string() || !pattern.is_plain() || (flags && !flags->is_plain())) {
    return std::nullopt;
  }
  Verdict matches;
  with_regex(call.context, {pattern.text(), flags ? flags->text() : ""},
             [&](const Regex& regex) { matches = regex.matches(text.text()); });
  return matches;
}

Outcome regex_replace(const Call& call, const Operand& text, const Operand& pattern,
                      const Operand& replacement, const Trailing<Operand>& flags) {
  if (!text.is_string() || !pattern.is_plain() || !replacement.is_plain() ||
      (flags && !flags->is_plain())) {
    return std::nullopt;
  }
  Outcome replaced;
  with_regex(call.context, {pattern.text(), flags ? flags->text() : "", replacement.text()},
             [&](const Regex& regex) {
               replaced =
                   string_literal(regex.replace(text.text(), replacement.text()), text.language());
             });
  return replaced;
}

}  // namespace

void add_string_builtins(FunctionLibrary& library) {
  library.add<length_of_string>({.name = "sparql:strlen"});
  library.add<substr>({.name = "sparql:substr"});
  library.add<change_case<to_upper_case>>({.name = "sparql:ucase"});
  library.add<change_case<to_lower_case>>({.name = "sparql:lcase"});
  library.add<encode_string_for_uri>({.name = "sparql:encode_for_uri"});
  library.add<strstarts>({.name = "sparql:strstarts"});
  library.add<strends>({.name = "sparql:strends"});
  library.add<string_contains>({.name = "sparql:contains"});
  library.add<strbefore>({.name = "sparql:strbefore"});
  library.add<strafter>({.name = "sparql:strafter"});
  library.add<concat_strings>({.name = "sparql:concat"});
  library.add<regex_matches>({.name = "sparql:regex"});
  library.add<regex_replace>({.name = "sparql:replace"});
}

}  // namespace xsparql::sparql
