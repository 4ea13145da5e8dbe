#pragma once

#include <map>

#include "runtime/ir/program.hpp"

namespace xsparql::ir {

// Compares two pieces of a program, up to the names of the variables that they define. It knows
// only For, Let, constants, globals and calls of built-ins. It finds all else unlike, and so too
// what reads a variable from outside.
class Likeness {
 public:
  bool alike(const Plan& a, const Plan& b);
  bool alike(const Expr& a, const Expr& b);
  // Whether they have the same place in the plans that were compared.
  bool alike(Variable a, Variable b) const;

 private:
  bool alike(const Operator& a, const Operator& b);
  bool pair(Variable a, Variable b);

  std::map<Variable, Variable> twins_;
};

}  // namespace xsparql::ir
