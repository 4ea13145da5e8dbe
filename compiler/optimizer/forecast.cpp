#include "compiler/optimizer/forecast.hpp"

namespace xsparql::optimizer {

std::optional<ir::Expr> forecast(ir::Expr value, Depth steady, LoopNest& nest) {
  if (!nest.purity().is_pure(value)) return std::nullopt;
  const SourceSpan span = value.span();
  ir::Variables needed = ir::free_variables(value);
  bool order_matters = false;
  const ir::Plan* source = nullptr;
  // From the inside out. Each plan gets a Loop of its own, which is the scope of its Slices.
  for (auto each = nest.surroundings().rbegin();
       each != nest.surroundings().rend() && each->depth > steady; ++each) {
    const ir::Operator* op = each->op;
    if (op == nullptr) return std::nullopt;
    if (each->plan != source || each == nest.surroundings().rbegin()) {
      value = ir::Expr(span, ir::Loop{{}, std::move(value)});
      source = each->plan;
      order_matters = false;
    }
    if (op->is<ir::Let>() && !ir::intersect(needed, ir::bound_variables(*op))) continue;
    if (op->is<ir::Sort>() && !order_matters) continue;
    if (!nest.purity().is_pure(*op)) return std::nullopt;
    order_matters = order_matters || ir::sees_whole_stream(*op);
    needed.merge(ir::free_variables(*op));
    ir::Plan& plan = value.as<ir::Loop>()->plan;
    plan.insert(plan.begin(), *op);
  }
  if (nest.depth_of(ir::free_variables(value)) > steady) return std::nullopt;
  ir::rename_definitions(value, nest.program());
  return value;
}

}  // namespace xsparql::optimizer
