#pragma once

#include "runtime/ir/program.hpp"

// Shorthands for the IR that lowering writes most.
namespace xsparql::lowering {

// Unlike a braced list, it moves its arguments.
template <class T, class... Rest>
std::vector<T> list_of(T first, Rest... rest) {
  std::vector<T> list;
  list.reserve(1 + sizeof...(Rest));
  list.push_back(std::move(first));
  (list.push_back(std::move(rest)), ...);
  return list;
}

ir::Expr constant(SourceSpan span, Sequence value);
ir::Expr nothing(SourceSpan span);
ir::Expr text(SourceSpan span, std::string_view value);
ir::Expr read(SourceSpan span, ir::Variable variable);
ir::Expr concat(SourceSpan span, std::vector<ir::Expr> operands);
ir::Expr coalesce(ir::Expr first, ir::Expr second);
ir::Expr conditional(ir::Expr condition, ir::Expr then, ir::Expr otherwise);
// With no operators, it is just the result.
ir::Expr loop(SourceSpan span, ir::Plan plan, ir::Expr result);

ir::Expr measure(ir::Measure::Kind kind, ir::Expr input);
ir::Expr exists(ir::Expr input);
ir::Expr has_tuple(SourceSpan span, ir::Plan plan);
ir::Expr negation(ir::Expr operand);
ir::Expr any_of(SourceSpan span, std::vector<ir::Expr> operands);
ir::Expr all_of(SourceSpan span, std::vector<ir::Expr> operands);
ir::Expr compare_terms(ir::Compare::Kind kind, ir::Expr left, ir::Expr right);

void add_select(ir::Plan& plan, ir::Expr condition);
// Runs `inner` for each tuple of the plan. Its sorting, grouping and slicing stay its own.
void add_join(ir::Plan& plan, SourceSpan span, ir::Plan inner);
void append(ir::Plan& plan, ir::Plan more);

}  // namespace xsparql::lowering
