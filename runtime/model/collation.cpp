#include "runtime/model/collation.hpp"

#include <absl/container/flat_hash_map.h>

#include <memory>
#include <mutex>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uca_collation.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

constexpr std::string_view ascii_collation_uri =
    "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
constexpr std::string_view uca_collation_uri = "http://www.w3.org/2013/collation/UCA";

// Code point order, with A to Z read as a to z.
class AsciiCaseBlindCollation final : public Collation {
 public:
  std::weak_ordering compare(std::string_view left, std::string_view right) const override {
    return key(left) <=> key(right);
  }

  std::string key(std::string_view text) const override { return ascii_lower(text); }

  std::optional<Match> find(std::string_view text, std::string_view part,
                            Anchor anchor) const override {
    if (part.size() > text.size()) return std::nullopt;
    std::size_t begin = anchor == Anchor::end ? text.size() - part.size() : 0;
    if (anchor == Anchor::anywhere) begin = key(text).find(key(part));
    if (begin == std::string::npos) return std::nullopt;
    if (!equal_ignoring_ascii_case(text.substr(begin, part.size()), part)) return std::nullopt;
    return Match{begin, begin + part.size()};
  }
};

// Each is opened when it is first named, as ICU takes a while to load its tables.
std::optional<const Collation*> find_uca_collation(std::string_view parameters) {
  static std::mutex mutex;
  static absl::flat_hash_map<std::string, std::unique_ptr<Collation>> opened;
  const std::scoped_lock lock(mutex);
  std::unique_ptr<Collation>& collation = opened[std::string(parameters)];
  if (!collation) collation = open_uca_collation(parameters);
  if (!collation) return std::nullopt;
  return collation.get();
}

class CollationAliases {
 public:
  static CollationAliases& shared() {
    static CollationAliases aliases;
    return aliases;
  }

  void add(std::string_view alias, const Collation* collation) {
    const std::scoped_lock lock(mutex_);
    collations_[std::string(alias)] = collation;
  }

  std::optional<const Collation*> find(std::string_view alias) {
    const std::scoped_lock lock(mutex_);
    const auto found = collations_.find(std::string(alias));
    return found == collations_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::mutex mutex_;
  absl::flat_hash_map<std::string, const Collation*> collations_;
};

}  // namespace

void add_collation_alias(std::string_view alias, std::string_view uri) {
  const std::optional<const Collation*> collation = find_collation(uri);
  if (!collation) throw Error("FOCH0002", "unknown collation {}", uri);
  CollationAliases::shared().add(alias, *collation);
}

std::optional<const Collation*> find_collation(std::string_view uri) {
  static const AsciiCaseBlindCollation ascii_case_blind;
  if (uri == vocabulary::codepoint_collation) return nullptr;
  if (uri == ascii_collation_uri) return &ascii_case_blind;
  const std::size_t query = uri.find('?');
  if (uri.substr(0, query) != uca_collation_uri) return CollationAliases::shared().find(uri);
  return find_uca_collation(query == std::string_view::npos ? "" : uri.substr(query + 1));
}

}  // namespace xsparql
