#pragma once

#include <absl/functional/function_ref.h>

#include <set>
#include <span>

#include "runtime/ir/program.hpp"

namespace xsparql::ir {

// Takes the direct parts of one node. `Qualified` is `const` to read them, and nothing to edit
// them.
template <template <class> class Qualified>
struct PartVisitor {
  absl::FunctionRef<void(Qualified<Expr>&)> expr;
  absl::FunctionRef<void(Qualified<Plan>&)> plan;
  absl::FunctionRef<void(Qualified<Variable>&)> definition = ignore_definition;

  static void ignore_definition(Qualified<Variable>&) {}
};
using PartReader = PartVisitor<std::add_const_t>;
using PartEditor = PartVisitor<std::type_identity_t>;

void for_each_part(const Expr& expr, const PartReader& reader);
void for_each_part(const Operator& op, const PartReader& reader);
void edit_parts(Expr& expr, const PartEditor& editor);
void edit_parts(Operator& op, const PartEditor& editor);

// Every plan in the program, inner ones first.
void edit_plans(Program& program, absl::FunctionRef<void(Plan&)> edit);
// Every expression in the program, or at or below a node, inner ones first.
void edit_exprs(Program& program, absl::FunctionRef<void(Expr&)> edit);
void edit_exprs(Expr& expr, absl::FunctionRef<void(Expr&)> edit);

// Gives new names to the variables that an expression defines, so that it can stand beside the one
// that it is a copy of.
void rename_definitions(Expr& expr, Program& program);

// Calls back for every expression and operator at or below a node, outer ones first.
struct NodeReader {
  absl::FunctionRef<void(const Expr&)> expr = ignore<Expr>;
  absl::FunctionRef<void(const Operator&)> op = ignore<Operator>;

  template <class Node>
  static void ignore(const Node&) {}
};
void for_each_node(const Expr& expr, const NodeReader& reader);
void for_each_node(const Operator& op, const NodeReader& reader);
void for_each_node(const Program& program, const NodeReader& reader);

// Ordered, so that plans do not vary from run to run.
using Variables = std::set<Variable>;

// Those that it reads and does not define.
Variables free_variables(const Expr& expr);
Variables free_variables(const Operator& op);
Variables free_variables(std::span<const Operator> plan);
// Those that the operators after it can read.
Variables bound_variables(const Operator& op);
Variables bound_variables(std::span<const Operator> plan);

// For each variable of a program, whether anything reads it.
std::vector<bool> find_read_variables(const Program& program);

bool intersect(const Variables& a, const Variables& b);

}  // namespace xsparql::ir
