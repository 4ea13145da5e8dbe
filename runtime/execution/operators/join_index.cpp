#include "runtime/execution/operators/join_index.hpp"

#include <algorithm>
#include <map>

#include "runtime/execution/comparison.hpp"
#include "runtime/execution/operators/key_table.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"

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

// Values of one class compare with any given value in the same way.
struct ValueClass {
  Type type;
  bool is_from_term;

  static ValueClass of(const Item& item) {
    Type type = item.type() == Type::annotation ? Type::annotation : atomize_item(item).type();
    if (is_textual(type)) {
      type = type == Type::untyped_atomic ? type : Type::string;
    } else if (is_atomic(type) && type != Type::xs_float) {
      type = untyped_target(type);
    }
    return {type, is_term(item.type())};
  }
  friend auto operator<=>(const ValueClass&, const ValueClass&) = default;
};

// The type as which values of two classes are compared; Type::none if no hash can tell.
Type meeting_type(ValueClass a, ValueClass b, CompareKind kind) {
  if (b.type < a.type) std::swap(a, b);  // The textual types come first.
  if (b.type == Type::annotation) return Type::none;
  if (is_textual(b.type)) return Type::string;
  if (a.type == Type::untyped_atomic && kind == CompareKind::general) return untyped_target(b.type);
  if (is_textual(a.type)) return b.is_from_term ? Type::string : Type::none;
  if (is_numeric(a.type) && is_numeric(b.type) && a.type != b.type) return Type::xs_float;
  return a.type == b.type || (is_duration(a.type) && is_duration(b.type)) ? a.type : Type::none;
}

// How XQuery compares a value depends on what it meets: an untyped "1.0" equals the number 1 but
// not the string "1". So the keys are kept by class, and hashed for each type as which some probe
// meets them, when the first such probe comes.
class ValueIndex final : public JoinIndex {
 public:
  explicit ValueIndex(const ir::HashJoin::Key& key) : kind_(key.kind), collation_(key.collation) {}

  void add(Row row, const Sequence& key) override {
    const Sequence values = atomize_keeping_terms(key);
    if (is_too_many(values)) return add_wildcard(row);
    for (const Item& value : values) {
      Keys& keys = classes_[ValueClass::of(value)];
      keys.rows.push_back(row);
      keys.values.push_back(value);
    }
  }

  std::optional<Candidates> find(const Sequence& probe) override {
    const Sequence values = atomize_keeping_terms(probe);
    if (is_too_many(values)) return std::nullopt;
    Candidates candidates = wildcards();
    for (const Item& value : values) {
      const ValueClass probe_class = ValueClass::of(value);
      for (auto& [key_class, keys] : classes_) {
        const Type type = meeting_type(key_class, probe_class, kind_);
        const std::optional<std::size_t> hash = hash_as(type, value);
        if (!hash) return std::nullopt;
        const Hashed& hashed = hashed_as(type, keys);
        candidates.add(hashed.postings.find(*hash));
        candidates.add(hashed.failed);
      }
    }
    return candidates;
  }

 private:
  struct Hashed {
    Postings postings;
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
    if (type == Type::none) return std::nullopt;
    Item value = type == Type::string ? string_item(item) : atomize_item(item);
    if (value.type() == Type::untyped_atomic) value = try_cast(value, type);
    if (value.is_absent()) return std::nullopt;
    return type == Type::xs_float ? hash_value_among_floats(value, collation_)
                                  : hash_value(value, collation_);
  }

  const Hashed& hashed_as(Type type, Keys& keys) const {
    const auto [entry, is_new] = keys.hashed.try_emplace(type);
    Hashed& hashed = entry->second;
    for (std::size_t i = 0; is_new && i < keys.rows.size(); ++i) {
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
};

}  // namespace

std::span<const Row> Candidates::merge(std::vector<Row>& storage) const {
  if (lists_.size() == 1) return lists_.front();
  for (const std::span<const Row> rows : lists_)
    storage.insert(storage.end(), rows.begin(), rows.end());
  std::sort(storage.begin(), storage.end());
  storage.erase(std::unique(storage.begin(), storage.end()), storage.end());
  return storage;
}

std::unique_ptr<JoinIndex> JoinIndex::make(const ir::HashJoin::Key& key) {
  if (key.kind == CompareKind::value || key.kind == CompareKind::general) {
    return std::make_unique<ValueIndex>(key);
  }
  return std::make_unique<TermIndex>(key.kind);
}

}  // namespace xsparql::execution
