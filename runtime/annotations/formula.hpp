#pragma once

#include <absl/container/inlined_vector.h>

#include <compare>
#include <vector>

#include "runtime/model/item.hpp"

namespace xsparql::annotations {

// A monotone Boolean formula: any one of its clauses, each being all of its names. It is minimal,
// so equal formulas have the same clauses. The default one is false.
class Formula {
 public:
  // Strings, sorted.
  using Clause = absl::InlinedVector<Item, 2>;

  Formula() = default;
  // From any clauses. Throws a FatalError if the result is too large, as do | and &.
  explicit Formula(std::vector<Clause> clauses);
  static Formula truth() { return Formula(std::vector<Clause>(1)); }

  // The longest first.
  const std::vector<Clause>& clauses() const { return clauses_; }
  bool implies(const Formula& other) const;
  // A total order that extends implication.
  std::weak_ordering order(const Formula& other) const;
  std::size_t hash() const;

  friend Formula operator|(const Formula& a, const Formula& b);
  friend Formula operator&(const Formula& a, const Formula& b);

 private:
  bool follows_from(const Clause& clause) const;

  std::vector<Clause> clauses_;
};

}  // namespace xsparql::annotations
