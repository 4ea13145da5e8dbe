#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

bool is_iri(const ir::Expr& expr) {
  const auto* constant = expr.as<ir::Constant>();
  return constant != nullptr && constant->value.first().type() == Type::iri;
}

// As a whole condition, `?x = <iri>` passes just the tuples in which ?x is that term.
ir::Expr as_term_comparison(ir::Expr condition) {
  auto* call = condition.as<ir::CallBuiltin>();
  if (call == nullptr) return condition;
  const std::string_view name = call->function->declaration.name;
  if (name != "sparql:=" && name != "sparql:sameterm") return condition;
  ir::Expr& left = call->arguments[0];
  ir::Expr& right = call->arguments[1];
  if (!(is_iri(left) && right.is<ir::Read>()) && !(is_iri(right) && left.is<ir::Read>()))
    return condition;
  return {condition.span(), ir::Compare{.kind = ir::Compare::Kind::same_term,
                                        .left = std::move(left),
                                        .right = std::move(right)}};
}

void add_conjuncts(ir::Expr condition, ir::Plan& plan) {
  auto* logical = condition.as<ir::Logical>();
  if (logical != nullptr && logical->kind == ir::Logical::Kind::all) {
    for (ir::Expr& operand : logical->operands) add_conjuncts(std::move(operand), plan);
    return;
  }
  const SourceSpan span = condition.span();
  plan.emplace_back(span, ir::Select{as_term_comparison(std::move(condition))});
}

}  // namespace

// Gives each part of an `and` a Select of its own, so that later passes can take it alone.
void split_conditions(ir::Program& program) {
  ir::edit_plans(program, [](ir::Plan& plan) {
    for (ir::Operator& op : std::exchange(plan, {})) {
      if (auto* select = op.as<ir::Select>()) {
        add_conjuncts(std::move(select->condition), plan);
      } else {
        plan.push_back(std::move(op));
      }
    }
  });
}

}  // namespace xsparql::optimizer
