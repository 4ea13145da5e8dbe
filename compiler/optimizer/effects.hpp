#pragma once

#include "runtime/ir/traversal.hpp"

namespace xsparql::optimizer {

// Which parts of a program give the same value whenever the variables that they read are the same.
// Those that make nodes, blank nodes or random numbers, or that log, do not.
class Purity {
 public:
  explicit Purity(const ir::Program& program);

  bool is_pure(const ir::Expr& expr) const;
  bool is_pure(const ir::Operator& op) const;

 private:
  template <class Node>
  bool has_no_effect(const Node& node) const;
  bool is_effect(const ir::Expr& expr) const;

  std::vector<bool> is_pure_function_;
};

// Whether it is quick, has no effect and raises no error, so that it may be evaluated for tuples
// that the plain plan never gives it, or not at all.
bool is_harmless(const ir::Expr& expr);

}  // namespace xsparql::optimizer
