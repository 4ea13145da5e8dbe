#include "runtime/execution/operators/join_index.hpp"

#include <algorithm>
#include <map>

#include "runtime/execution/comparison.hpp"
#include "runtime/execution/operators/key_table.hpp"
#include "runtime/execution/operators/sorted_index.hpp"
#include "runtime/execution/operators/value_class.hpp"
#include "runtime/functions/shortcuts.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/packed_postings.hpp"

namespace xsparql::execution {
namespace {

using CompareKind = ir::Compare::Kind;

class Postings {
 public:
  void add(std::uint64_t code, Row row) {
    auto& rows = lists_[code];
    if (rows.empty() || rows.back() != row) rows.push_back(row);
  }
  std::span<const Row> find(std::uint64_t code) const {
    const auto found = lists_.find(code);
    return found == lists_.end() ? std::span<const Row>() : found->second;
  }

 private:
  absl::flat_hash_map<std::uint64_t, absl::InlinedVector<Row, 4>> lists_;
};

class TermIndex final : public JoinIndex {
 public:
  explicit TermIndex(CompareKind kind) : unbound_matches_(kind == CompareKind::compatible) {}

  void add(Row row, const Sequence& key) override {
    if (!key.empty()) {
      postings_.add(coder_.add(key.first()), row);
    } else if (unbound_matches_) {
      add_wildcard(row);
    }
  }
  std::optional<Candidates> find(const Sequence& probe) override {
    if (probe.empty() && unbound_matches_) return std::nullopt;
    Candidates candidates = wildcards();
    if (const auto code = coder_.find(probe.first())) candidates.add(postings_.find(*code));
    return candidates;
  }

 private:
  bool unbound_matches_;
  TermCoder coder_;
  Postings postings_;
};

// How XQuery compares a value depends on what it meets: an untyped "1.0" equals the number 1 but
// not the string "1". So the keys are kept by class, and hashed for each type as which some probe
// meets them, when the first such probe comes.
class ValueIndex final : public JoinIndex {
 public:
  explicit ValueIndex(const ir::HashJoin::Key& key)
      : kind_(key.kind.value()), collation_(key.collation) {}

  void add(Row row, const Sequence& key) override {
    const Lent values(is_one_text(key) ? &key : nullptr,
                      [&] { return atomize_keeping_terms(key); });
    if (is_too_many(*values)) return add_wildcard(row);
    for (const Item& value : *values) {
      Keys& keys = classes_[ValueClass::of(value)];
      keys.rows.push_back(row);
      keys.values.push_back(value);
    }
  }

  std::optional<Candidates> find(const Sequence& probe) override {
    if (text_postings_ != nullptr && probe.is_single() && is_plain_text(probe.first())) {
      std::optional<Candidates> candidates(std::in_place, wildcards());
      candidates->add(text_postings_->find(hash_text(probe.first().text())));
      return candidates;
    }
    return find_in_each_class(probe);
  }

 private:
  // It meets any text as a string.
  static bool is_plain_text(const Item& item) { return holds_text(item) && compares_as_text(item); }

  std::optional<Candidates> find_in_each_class(const Sequence& probe) {
    const Lent values(is_one_text(probe) ? &probe : nullptr,
                      [&] { return atomize_keeping_terms(probe); });
    if (is_too_many(*values)) return std::nullopt;
    Candidates candidates = wildcards();
    for (const Item& value : *values) {
      const ValueClass probe_class = ValueClass::of(value);
      for (auto& [key_class, keys] : classes_) {
        const Type type = meeting_type(key_class, probe_class, kind_);
        const std::optional<std::size_t> hash = hash_as(type, value);
        if (!hash) return std::nullopt;
        const Hashed& hashed = hashed_as(type, keys);
        candidates.add(hashed.postings.find(*hash));
        candidates.add(hashed.failed);
        if (classes_.size() == 1 && is_textual(key_class.type) && type == Type::string &&
            collation_ == nullptr) {
          text_postings_ = &hashed.postings;
        }
      }
    }
    return candidates;
  }

  struct Hashed {
    PackedPostings postings;
    std::vector<Row> failed;  // Their keys cannot be cast to the type.
  };
  struct Keys {
    std::vector<Row> rows;
    std::vector<Item> values;
    std::map<Type, Hashed> hashed;
  };

  bool is_too_many(const Sequence& values) const {
    return kind_ == CompareKind::value && values.size() > 1;
  }

  std::optional<std::size_t> hash_as(Type type, const Item& item) const {
    if (type == Type::string && collation_ == nullptr)
      return hash_text(holds_text(item) ? item.text() : string_item(item).text());
    const Item value = value_as(type, item);
    return value.is_absent() ? std::nullopt : std::optional(hash_value(value, collation_));
  }

  const Hashed& hashed_as(Type type, Keys& keys) const {
    const auto [entry, is_new] = keys.hashed.try_emplace(type);
    Hashed& hashed = entry->second;
    if (!is_new) return hashed;
    hashed.postings.reserve(keys.rows.size());
    for (std::size_t i = 0; i < keys.rows.size(); ++i) {
      if (const std::optional<std::size_t> hash = hash_as(type, keys.values[i])) {
        hashed.postings.add(*hash, keys.rows[i]);
      } else if (hashed.failed.empty() || hashed.failed.back() != keys.rows[i]) {
        hashed.failed.push_back(keys.rows[i]);
      }
    }
    return hashed;
  }

  CompareKind kind_;
  const Collation* collation_;
  std::map<ValueClass, Keys> classes_;
  // Set in the usual case, that all keys are texts which compare by their bytes.
  const PackedPostings* text_postings_ = nullptr;
};

}  // namespace

std::size_t Candidates::take_matches() {
  std::size_t taken = 0;
  for (const Range& range : matches_) taken += range.rows.size();
  matches_.clear();
  count_ -= taken;
  return taken;
}

void Candidates::narrow_by(const Candidates& other, SameOrders& same_orders) {
  for (Range& own : matches_) {
    for (const Range& range : other.matches_) {
      const auto [entry, is_new] =
          same_orders.try_emplace({own.sorted.data(), range.sorted.data()});
      if (is_new) {
        entry->second = std::equal(own.sorted.begin(), own.sorted.end(), range.sorted.begin(),
                                   range.sorted.end());
      }
      if (!entry->second) continue;
      const std::size_t first = std::max(own.first(), range.first());
      const std::size_t size = std::max(first, std::min(own.end(), range.end())) - first;
      count_ -= own.rows.size() - size;
      own.rows = own.sorted.subspan(first, size);
    }
  }
}

std::span<const Row> Candidates::merge(std::vector<Row>& storage) const {
  if (lists_.size() == 1 && matches_.empty()) return lists_.front();
  for (const std::span<const Row> rows : lists_)
    storage.insert(storage.end(), rows.begin(), rows.end());
  for (const Range& range : matches_)
    storage.insert(storage.end(), range.rows.begin(), range.rows.end());
  std::sort(storage.begin(), storage.end());
  storage.erase(std::unique(storage.begin(), storage.end()), storage.end());
  return storage;
}

std::unique_ptr<JoinIndex> JoinIndex::make(const ir::HashJoin::Key& key) {
  if (ir::HashJoin::is_sorted(key)) return make_sorted_index(key);
  if (key.kind < CompareKind::same_term) return std::make_unique<ValueIndex>(key);
  return std::make_unique<TermIndex>(key.kind.value());
}

}  // namespace xsparql::execution
