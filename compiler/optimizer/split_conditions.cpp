#include <algorithm>

#include "compiler/optimizer/passes.hpp"
#include "runtime/ir/paths.hpp"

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

ir::Expr negation_of(ir::Expr condition) {
  const SourceSpan span = condition.span();
  return {span, ir::Logical{ir::Logical::Kind::none, {std::move(condition)}}};
}

// The connective under a two-valued `not`.
ir::Logical* negated_connective(ir::Expr& condition) {
  auto* outer = condition.as<ir::Logical>();
  if (outer == nullptr || outer->kind != ir::Logical::Kind::none || outer->three_valued ||
      outer->operands.size() != 1) {
    return nullptr;
  }
  auto* inner = outer->operands.front().as<ir::Logical>();
  return inner != nullptr && !inner->three_valued ? inner : nullptr;
}

// As an inlined call is.
bool is_only_lets(const ir::Loop& loop) {
  return std::all_of(loop.plan.begin(), loop.plan.end(),
                     [](const ir::Operator& op) { return op.is<ir::Let>(); });
}

void add_conjuncts(ir::Expr condition, ir::Plan& plan) {
  using Kind = ir::Logical::Kind;
  auto* logical = condition.as<ir::Logical>();
  ir::Logical* negated = negated_connective(condition);
  if (auto* loop = condition.as<ir::Loop>(); loop != nullptr && is_only_lets(*loop)) {
    std::move(loop->plan.begin(), loop->plan.end(), std::back_inserter(plan));
    add_conjuncts(std::move(loop->result), plan);
  } else if (logical != nullptr && logical->kind == Kind::all) {
    for (ir::Expr& operand : logical->operands) add_conjuncts(std::move(operand), plan);
  } else if (negated != nullptr && negated->kind == Kind::any) {
    for (ir::Expr& operand : negated->operands)
      add_conjuncts(negation_of(std::move(operand)), plan);
  } else if (negated != nullptr && negated->kind == Kind::none && negated->operands.size() == 1) {
    add_conjuncts(std::move(negated->operands.front()), plan);
  } else {
    const SourceSpan span = condition.span();
    plan.emplace_back(span, ir::Select{as_term_comparison(std::move(condition))});
  }
}

// The test of a predicate, if it has turned out to be no position.
void drop_position_test(ir::Expr& expr, const ir::Program& program) {
  if (!ir::is_call_of(expr, {"op:predicate"})) return;
  ir::Expr& test = expr.as<ir::CallBuiltin>()->arguments.front();
  const ir::Shape shape = ir::shape_of(test, program);
  if (shape.type == Type::boolean && shape.is_at_most_one()) expr = std::move(test);
}

bool is_nothing(const ir::Expr& expr) {
  const auto* constant = expr.as<ir::Constant>();
  return constant != nullptr && constant->value.empty();
}

// `return if (c) then r else ()` is `where c return r`, and so is an inner `where` with no `for`.
void lift_conditions(ir::Loop& loop) {
  if (std::none_of(loop.plan.begin(), loop.plan.end(), ir::multiplies)) return;
  for (;;) {
    auto* branch = loop.result.as<ir::If>();
    auto* inner = loop.result.as<ir::Loop>();
    const auto is_single = [](const ir::Operator& op) { return op.is<ir::Let, ir::Select>(); };
    if (branch != nullptr && (is_nothing(branch->otherwise) || is_nothing(branch->then))) {
      const bool is_negated = !is_nothing(branch->otherwise);
      const SourceSpan span = branch->condition.span();
      ir::Expr condition = std::move(branch->condition);
      loop.plan.emplace_back(
          span, ir::Select{is_negated ? negation_of(std::move(condition)) : std::move(condition)});
      loop.result = std::move(is_negated ? branch->otherwise : branch->then);
    } else if (inner != nullptr && std::all_of(inner->plan.begin(), inner->plan.end(), is_single)) {
      std::move(inner->plan.begin(), inner->plan.end(), std::back_inserter(loop.plan));
      loop.result = std::move(inner->result);
    } else {
      return;
    }
  }
}

}  // namespace

// Gives each condition on a loop's tuples a Select of its own, so that later passes can take it
// alone.
void split_conditions(ir::Program& program) {
  ir::edit_exprs(program, [](ir::Expr& expr) {
    if (auto* loop = expr.as<ir::Loop>()) lift_conditions(*loop);
  });
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (ir::Operator& op : std::exchange(plan, {})) {
      if (auto* select = op.as<ir::Select>()) {
        drop_position_test(select->condition, program);
        add_conjuncts(std::move(select->condition), plan);
      } else {
        plan.push_back(std::move(op));
      }
    }
  });
}

}  // namespace xsparql::optimizer
