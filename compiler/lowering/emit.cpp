#include "compiler/lowering/emit.hpp"

namespace xsparql::lowering {

ir::Expr constant(SourceSpan span, Sequence value) {
  return {span, ir::Constant{std::move(value)}};
}
ir::Expr nothing(SourceSpan span) { return constant(span, {}); }
ir::Expr text(SourceSpan span, std::string_view value) {
  return constant(span, Item::string(value));
}
ir::Expr read(SourceSpan span, ir::Variable variable) { return {span, ir::Read{variable}}; }

ir::Expr concat(SourceSpan span, std::vector<ir::Expr> operands) {
  if (operands.empty()) return nothing(span);
  if (operands.size() == 1) return std::move(operands.front());
  return {span, ir::Concat{std::move(operands)}};
}

ir::Expr coalesce(ir::Expr first, ir::Expr second) {
  return {first.span(), ir::Coalesce{list_of(std::move(first), std::move(second))}};
}

ir::Expr conditional(ir::Expr condition, ir::Expr then, ir::Expr otherwise) {
  return {condition.span(), ir::If{std::move(condition), std::move(then), std::move(otherwise)}};
}

ir::Expr loop(SourceSpan span, ir::Plan plan, ir::Expr result) {
  if (plan.empty()) return result;
  return {span, ir::Loop{std::move(plan), std::move(result)}};
}

ir::Expr measure(ir::Measure::Kind kind, ir::Expr input) {
  return {input.span(), ir::Measure{kind, std::move(input)}};
}

ir::Expr exists(ir::Expr input) { return measure(ir::Measure::Kind::exists, std::move(input)); }

ir::Expr has_tuple(SourceSpan span, ir::Plan plan) {
  return exists(loop(span, std::move(plan), constant(span, Item::boolean(true))));
}

ir::Expr negation(ir::Expr operand) {
  return {operand.span(), ir::Logical{ir::Logical::Kind::none, list_of(std::move(operand))}};
}

ir::Expr any_of(SourceSpan span, std::vector<ir::Expr> operands) {
  return {span, ir::Logical{ir::Logical::Kind::any, std::move(operands)}};
}

ir::Expr all_of(SourceSpan span, std::vector<ir::Expr> operands) {
  return {span, ir::Logical{ir::Logical::Kind::all, std::move(operands)}};
}

ir::Expr compare_terms(ir::Compare::Kind kind, ir::Expr left, ir::Expr right) {
  return {right.span(),
          ir::Compare{.kind = kind, .left = std::move(left), .right = std::move(right)}};
}

void add_select(ir::Plan& plan, ir::Expr condition) {
  const SourceSpan span = condition.span();
  plan.emplace_back(span, ir::Select{std::move(condition)});
}

void add_join(ir::Plan& plan, SourceSpan span, ir::Plan inner) {
  if (!inner.empty()) plan.emplace_back(span, ir::Join{.right = std::move(inner)});
}

void append(ir::Plan& plan, ir::Plan more) {
  plan.insert(plan.end(), std::make_move_iterator(more.begin()),
              std::make_move_iterator(more.end()));
}

}  // namespace xsparql::lowering
