#pragma once

#include "runtime/functions/sparql/term_order.hpp"
#include "runtime/ir/operators.hpp"

// The two ways to order the values of one sort key. Each value is read() at least once, then the
// order is settled, and only then can keys be finished and compared.
namespace xsparql::execution {

// XQuery's `order by`. Terms sort by their typed values or, if those have no common order, by their
// text.
class ValueOrder {
 public:
  using Key = Item;
  // Whether two keys can be compared before all have been read.
  static constexpr bool is_fixed = false;

  explicit ValueOrder(const ir::Sort::Key& key) : key_(&key) {}

  Item take(const Sequence& value) const;
  Key read(const Item& value);
  void settle() const;
  void finish(Key& key, const Item& value) const;

  std::weak_ordering compare(const Key& left, const Key& right) const {
    if (is_textual(left.type()) && is_textual(right.type())) return left.text() <=> right.text();
    return compare_typed(left, right);
  }

 private:
  // Finds the first value that has no order with the very first.
  struct Survey {
    Item first;
    Item misfit;
    bool fits(const Item& value) const;
  };

  std::weak_ordering compare_typed(const Key& left, const Key& right) const;

  const ir::Sort::Key* key_;
  Survey typed_;
  Survey spelled_;
};

// SPARQL's ORDER BY, which orders any two terms.
class TermOrder {
 public:
  using Key = TermOrderKey;
  static constexpr bool is_fixed = true;

  explicit TermOrder(const ir::Sort::Key& /*key*/) {}

  static Item take(const Sequence& value) { return value.first(); }
  static Key read(const Item& value) { return Key(value); }
  static void settle() {}
  static void finish(Key& /*key*/, const Item& /*value*/) {}
  static std::weak_ordering compare(const Key& left, const Key& right) { return left <=> right; }
};

}  // namespace xsparql::execution
