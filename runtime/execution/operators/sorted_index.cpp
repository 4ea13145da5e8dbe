#include "runtime/execution/operators/sorted_index.hpp"

#include <algorithm>
#include <map>

#include "runtime/execution/operators/value_class.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"

namespace xsparql::execution {
namespace {

// The keys of one class, as one type.
struct SortedKeys {
  std::vector<Item> values;
  std::vector<Row> rows;    // In step with the values.
  std::vector<Row> unsure;  // Their keys cannot have the type.
};

class SortedIndex final : public JoinIndex {
 public:
  explicit SortedIndex(const ir::HashJoin::Key& key) : key_(key) {}

  void add(Row row, const Sequence& key) override {
    const Sequence values = key_.kind ? atomize_keeping_terms(key) : key;
    if (values.empty()) return;
    if (!values.is_single()) return add_wildcard(row);
    Keys& keys = classes_[class_of(values.first())];
    keys.rows.push_back(row);
    keys.values.push_back(values.first());
  }

  std::optional<Candidates> find(const Sequence& probe) override {
    const Sequence values = key_.kind ? atomize_keeping_terms(probe) : probe;
    if (values.size() > 1) return std::nullopt;
    Candidates candidates = wildcards();
    if (values.empty()) return candidates;
    const ValueClass probe_class = class_of(values.first());
    for (auto& [key_class, keys] : classes_) {
      if (never_meet(key_class, probe_class)) continue;
      const Type type =
          meeting_type(key_class, probe_class, key_.kind.value_or(ir::Compare::Kind::value));
      const Item bound = value_as(type, values.first());
      if (!has_order(bound, key_class.type == probe_class.type || !is_duration(type))) {
        candidates.add(keys.rows);
        continue;
      }
      const SortedKeys& sorted = sorted_as(type, keys);
      candidates.add(sorted.unsure);
      if (!is_nan(bound)) candidates.add_matches(sorted.rows, matching_rows(sorted, bound));
    }
    return candidates;
  }

 private:
  struct Keys {
    std::vector<Row> rows;
    std::vector<Item> values;
    std::map<Type, SortedKeys> sorted;
  };

  // Of SPARQL's operands, only numbers, plain strings and date-times compare as XQuery's values do,
  // and IRIs for equality. The class of all others meets nothing, as that of annotations.
  ValueClass class_of(const Item& item) const {
    if (key_.kind) return ValueClass::of(item);
    const sparql::Operand operand(item);
    if (operand.is_plain()) return {Type::string};
    if (operand.is_iri() && key_.comparator == Comparator::equal) return {Type::any_uri};
    const Item value = operand.value();
    const bool is_ordered = is_numeric(value.type()) || value.type() == Type::date_time;
    return {is_ordered ? primitive_type(value.type()) : Type::annotation};
  }

  // In SPARQL that is false or an error, and so no match.
  bool never_meet(ValueClass a, ValueClass b) const {
    if (key_.kind || a.type == Type::annotation || b.type == Type::annotation) return false;
    return a.type != b.type && !(is_numeric(a.type) && is_numeric(b.type));
  }

  bool has_order(const Item& value, bool is_one_type) const {
    return is_one_type && !value.is_absent() &&
           try_compare(value, Comparator::less, value, key_.collation);
  }

  const SortedKeys& sorted_as(Type type, Keys& keys) const {
    const auto [entry, is_new] = keys.sorted.try_emplace(type);
    SortedKeys& sorted = entry->second;
    if (!is_new) return sorted;
    std::vector<std::pair<Item, Row>> pairs;
    for (std::size_t i = 0; i < keys.rows.size(); ++i) {
      Item value = value_as(type, keys.values[i]);
      if (value.is_absent()) {
        sorted.unsure.push_back(keys.rows[i]);
      } else if (!is_nan(value)) {
        pairs.emplace_back(std::move(value), keys.rows[i]);
      }
    }
    std::stable_sort(pairs.begin(), pairs.end(),
                     [&](const auto& a, const auto& b) { return is_less(a.first, b.first); });
    for (auto& [value, row] : pairs) {
      sorted.values.push_back(std::move(value));
      sorted.rows.push_back(row);
    }
    return sorted;
  }

  bool is_less(const Item& a, const Item& b) const {
    return order_values(a, b, key_.collation) < 0;
  }

  std::span<const Row> matching_rows(const SortedKeys& sorted, const Item& bound) const {
    const auto [lower, upper] =
        std::equal_range(sorted.values.begin(), sorted.values.end(), bound,
                         [&](const Item& a, const Item& b) { return is_less(a, b); });
    const auto below = static_cast<std::size_t>(lower - sorted.values.begin());
    const auto not_above = static_cast<std::size_t>(upper - sorted.values.begin());
    const std::span<const Row> rows = sorted.rows;
    switch (key_.comparator) {
      case Comparator::less: return rows.first(below);
      case Comparator::less_equal: return rows.first(not_above);
      case Comparator::greater: return rows.subspan(not_above);
      case Comparator::greater_equal: return rows.subspan(below);
      default: return rows.subspan(below, not_above - below);
    }
  }

  const ir::HashJoin::Key& key_;
  std::map<ValueClass, Keys> classes_;
};

}  // namespace

std::unique_ptr<JoinIndex> make_sorted_index(const ir::HashJoin::Key& key) {
  return std::make_unique<SortedIndex>(key);
}

}  // namespace xsparql::execution
