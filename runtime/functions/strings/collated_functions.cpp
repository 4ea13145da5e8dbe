#include <algorithm>

#include "runtime/functions/families.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/strings/collation_argument.hpp"
#include "runtime/functions/strings/text_argument.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/characters.hpp"

// The functions that compare strings, or look for one in another, under a collation.
namespace xsparql {
namespace {

std::weak_ordering order_texts(std::string_view left, std::string_view right,
                               const Collation* collation) {
  return collation == nullptr ? left <=> right : collation->compare(left, right);
}

std::optional<Collation::Match> first_match(const TextArgument& text, const TextArgument& part,
                                            const Collation* collation) {
  if (collation != nullptr) {
    return collation->find(text.view(), part.view(), Collation::Anchor::anywhere);
  }
  const std::size_t begin = find_text(text.view(), part.view());
  if (begin == std::string_view::npos) return std::nullopt;
  return Collation::Match{begin, begin + part.view().size()};
}

std::optional<std::int64_t> fn_compare(const Call& call, std::optional<std::string_view> left,
                                       std::optional<std::string_view> right, CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  if (!left || !right) return std::nullopt;
  const std::weak_ordering order = order_texts(*left, *right, collation);
  if (std::is_eq(order)) return 0;
  return std::is_lt(order) ? -1 : 1;
}

bool fn_contains(const Call& call, const TextArgument& text, const TextArgument& part,
                 CollationUri uri) {
  return first_match(text, part, collation_argument(call, uri)).has_value();
}

bool fn_starts_with(const Call& call, const TextArgument& text, const TextArgument& part,
                    CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  if (collation == nullptr) return text.view().starts_with(part.view());
  return collation->find(text.view(), part.view(), Collation::Anchor::start).has_value();
}

bool fn_ends_with(const Call& call, const TextArgument& text, const TextArgument& part,
                  CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  if (collation == nullptr) return text.view().ends_with(part.view());
  return collation->find(text.view(), part.view(), Collation::Anchor::end).has_value();
}

String fn_substring_before(const Call& call, const TextArgument& text, const TextArgument& part,
                           CollationUri uri) {
  const auto match = first_match(text, part, collation_argument(call, uri));
  return text.part(text.view().substr(0, match ? match->begin : 0));
}

String fn_substring_after(const Call& call, const TextArgument& text, const TextArgument& part,
                          CollationUri uri) {
  const auto match = first_match(text, part, collation_argument(call, uri));
  return text.part(text.view().substr(match ? match->end : text.view().size()));
}

bool fn_contains_token(const Call& call, const Many<String>& texts, std::string_view token,
                       CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  const std::string_view wanted = trim_space(token);
  if (wanted.empty()) return false;
  return std::any_of(texts.begin(), texts.end(), [&](const Item& text) {
    const std::vector<std::string_view> words = split_at_space(text.text());
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
      return std::is_eq(order_texts(word, wanted, collation));
    });
  });
}

One<Type::base64_binary> fn_collation_key(const Call& call, std::string_view text,
                                          CollationUri uri) {
  const Collation* collation = collation_argument(call, uri);
  if (collation == nullptr) return Item::of_text(Type::base64_binary, text);
  return Item::of_text(Type::base64_binary, collation->key(text));
}

std::string_view fn_default_collation(const Call& call) { return call.statics.collation_uri; }

}  // namespace

void add_collated_functions(FunctionLibrary& library) {
  library.add<fn_compare>(
      {"fn:compare", "-1, 0 or 1, as the first string sorts before, with or after the second."});
  library.add<fn_contains>({"fn:contains", "Whether the second string occurs in the first."});
  library.add<fn_starts_with>({"fn:starts-with", "Whether the second string begins the first."});
  library.add<fn_ends_with>({"fn:ends-with", "Whether the second string ends the first."});
  library.add<fn_substring_before>(
      {"fn:substring-before", "What precedes the first occurrence of the second string."});
  library.add<fn_substring_after>(
      {"fn:substring-after", "What follows the first occurrence of the second string."});
  library.add<fn_contains_token>(
      {"fn:contains-token", "Whether a word is among those of space-separated lists."});
  library.add<fn_collation_key>(
      {"fn:collation-key", "Bytes that compare as the string does under a collation."});
  library.add<fn_default_collation>(
      {"fn:default-collation", "The URI of the collation that applies where none is named."});
}

}  // namespace xsparql
