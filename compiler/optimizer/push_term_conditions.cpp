#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/pushdown.hpp"

namespace xsparql::optimizer {
namespace {

const ir::Compare* as_term_condition(const ir::Operator& op) {
  const auto* select = op.as<ir::Select>();
  const auto* compare = select == nullptr ? nullptr : select->condition.as<ir::Compare>();
  const bool is_simple = compare != nullptr && compare->kind >= ir::Compare::Kind::same_term &&
                         compare->left.is<ir::Read, ir::Constant>() &&
                         compare->right.is<ir::Read, ir::Constant>();
  return is_simple ? compare : nullptr;
}

bool reads(const ir::Expr& expr, ir::Variable variable) {
  const auto* read = expr.as<ir::Read>();
  return read != nullptr && read->variable == variable;
}

std::vector<ir::TermColumn*> term_columns(ir::Operator& op) {
  std::vector<ir::TermColumn*> columns;
  if (auto* reach = op.as<ir::Reach>()) columns = {&reach->subject, &reach->object};
  if (auto* match = op.as<ir::Match>()) {
    for (ir::TermColumn& column : match->columns) columns.push_back(&column);
  }
  return columns;
}

// Makes a pattern look up the term in place of finding all and comparing.
bool absorb(ir::Operator& pattern, const ir::Compare& compare) {
  for (ir::TermColumn* column : term_columns(pattern)) {
    const bool is_left = reads(compare.left, column->variable);
    if (column->required || (!is_left && !reads(compare.right, column->variable))) continue;
    const ir::Expr& other = is_left ? compare.right : compare.left;
    const auto* constant = other.as<ir::Constant>();
    if (constant != nullptr && constant->value.empty()) return false;
    if (ir::intersect(ir::free_variables(other), ir::bound_variables(pattern))) return false;
    column->required = other;
    column->free_if_empty = compare.kind == ir::Compare::Kind::compatible;
    return true;
  }
  return false;
}

void push(ir::Operator select, ir::Plan& plan);

void push_into_branches(const ir::Operator& select, ir::Union& all) {
  for (ir::Union::Branch& branch : all.branches) {
    ir::Operator own = select;
    ir::edit_exprs(own.as<ir::Select>()->condition, [&](ir::Expr& expr) {
      for (std::size_t i = 0; i < all.variables.size(); ++i) {
        if (reads(expr, all.variables[i])) expr = branch.values[i];
      }
    });
    push(std::move(own), branch.plan);
  }
}

void push(ir::Operator select, ir::Plan& plan) {
  const std::size_t place = earliest_place(plan, select.as<ir::Select>()->condition);
  if (place > 0) {
    ir::Operator& source = plan[place - 1];
    if (absorb(source, *as_term_condition(select))) return;
    if (auto* all = source.as<ir::Union>()) return push_into_branches(select, *all);
  }
  plan.insert(plan.begin() + static_cast<std::ptrdiff_t>(place), std::move(select));
}

}  // namespace

// Moves each comparison of two terms into the pattern that binds one of them. A join then costs an
// index look-up for each tuple.
void push_term_conditions(ir::Program& program) {
  ir::edit_plans(program, [](ir::Plan& plan) {
    for (ir::Operator& op : std::exchange(plan, {})) {
      if (as_term_condition(op) != nullptr) {
        push(std::move(op), plan);
      } else {
        plan.push_back(std::move(op));
      }
    }
  });
}

}  // namespace xsparql::optimizer
