#pragma once

#include "runtime/ir/operators.hpp"

namespace xsparql::optimizer {

// A condition that compares two operands, in XQuery or in SPARQL. It points into the plan.
struct Comparison {
  std::optional<ir::Compare::Kind> kind;  // None for SPARQL's operators.
  const ir::Expr* left;
  Comparator comparator;
  const ir::Expr* right;
  const Collation* collation = nullptr;

  // The same, with the operands swapped.
  Comparison mirrored() const;
};

std::optional<Comparison> as_comparison(const ir::Expr& condition);
// If the operator is a Select with such a condition.
std::optional<Comparison> as_comparison(const ir::Operator& op);

}  // namespace xsparql::optimizer
