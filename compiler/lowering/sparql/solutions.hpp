#pragma once

#include <absl/functional/function_ref.h>

#include "compiler/lowering/lowerer.hpp"

// SPARQL's algebra over plans. Each operand binds variables of its own, and a join compares those
// that share a name. So the plain plan has SPARQL's bottom-up meaning, and only the optimizer
// passes a binding sideways, where it can see that this is safe.
namespace xsparql::lowering {

struct Binding {
  Name name;
  ir::Variable variable;
  bool is_certain = true;  // Every solution binds it.
  bool is_annotation = false;
};

struct Solutions {
  ir::Plan plan;
  std::vector<Binding> bindings;
  // What BNODE(label) makes its nodes from, once it is needed: one for each solution.
  std::optional<ir::Variable> seed;

  const Binding* find(Name name) const;
  // Replaces any binding of that name.
  void set(Binding binding);
};

// For blank nodes, the inner terms of paths and the like, which `*` leaves out.
Name hidden_name(std::string_view label);
bool is_hidden(Name name);

Binding new_binding(Name name, bool is_certain, Lowerer& lowerer);
// Binds a name to a value in each solution.
void extend(Solutions& solutions, Binding like, ir::Expr value, Lowerer& lowerer);
// Joins each solution with one that binds `added`, whose variable the plan defines already.
void unify(Solutions& solutions, const Binding& added, SourceSpan span, Lowerer& lowerer);

void join(Solutions& left, Solutions right, SourceSpan span, Lowerer& lowerer);
// `filter` adds the conditions of the OPTIONAL, which see both sides.
void left_join(Solutions& left, Solutions right, absl::FunctionRef<void(Solutions&)> filter,
               SourceSpan span, Lowerer& lowerer);
void subtract(Solutions& left, Solutions right, SourceSpan span, Lowerer& lowerer);
Solutions unite(std::vector<Solutions> branches, SourceSpan span, Lowerer& lowerer);

}  // namespace xsparql::lowering
