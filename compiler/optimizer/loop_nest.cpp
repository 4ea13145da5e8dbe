#include "compiler/optimizer/loop_nest.hpp"

#include <algorithm>

namespace xsparql::optimizer {

LoopNest::LoopNest(ir::Program& program)
    : program_(program), purity_(program), depths_(program.variables.size()) {}

Depth LoopNest::depth_of(const ir::Variables& variables) const {
  Depth deepest = 0;
  for (const ir::Variable variable : variables) deepest = std::max(deepest, depth_of(variable));
  return deepest;
}

void LoopNest::walk() {
  for (ir::Global& global : program_.globals) {
    if (global.value) walk(*global.value, 0);
  }
  walk(program_.body, 0);
  is_in_function_ = true;
  for (ir::Lambda& function : program_.functions) {
    for (const ir::Variable parameter : function.parameters) define(parameter, 1);
    walk(function.body, 1);
  }
}

// A part that follows a plan, or a variable, is evaluated for each of its tuples or values.
template <class Node>
void LoopNest::walk_parts(Node& node, Depth depth) {
  Depth inside = depth;
  ir::edit_parts(node, {.expr = [&](ir::Expr& expr) { walk(expr, inside); },
                        .plan = [&](ir::Plan& plan) { inside = walk(plan, inside); },
                        .definition =
                            [&](ir::Variable variable) {
                              inside = std::max(inside, depth + 1);
                              define(variable, inside);
                            }});
}

void LoopNest::walk(ir::Expr& expr, Depth depth) {
  enter_expr(expr, depth);
  if (auto* once = expr.as<ir::Once>())
    return walk(once->input, depth_of(ir::free_variables(once->input)));
  const bool was_in_function =
      std::exchange(is_in_function_, is_in_function_ || expr.is<ir::Lambda>());
  walk_parts(expr, depth);
  is_in_function_ = was_in_function;
}

Depth LoopNest::walk(ir::Plan& plan, Depth depth) {
  for (std::size_t i = 0; i < plan.size(); ++i) {
    enter_operator(plan, i, depth);
    depth = walk(plan[i], depth);
  }
  return depth;
}

Depth LoopNest::walk(ir::Operator& op, Depth depth) {
  if (auto* let = op.as<ir::Let>()) {
    walk(let->value, depth);
    define(let->variable,
           purity_.is_pure(let->value) ? depth_of(ir::free_variables(let->value)) : depth);
    return depth;
  }
  if (auto* join = op.as<ir::HashJoin>()) {
    walk(join->build, depth_of(ir::free_variables(join->build)));
    for (ir::HashJoin::Key& key : join->keys) walk(key.probe, depth);
  } else if (auto* all = op.as<ir::Union>()) {
    for (ir::Union::Branch& branch : all->branches) walk(branch.plan, depth);
  } else {
    walk_parts(op, depth);
  }
  const ir::Variables bound = ir::bound_variables(op);
  if (bound.empty() && !ir::multiplies(op)) return depth;
  for (const ir::Variable variable : bound) define(variable, depth + 1);
  return depth + 1;
}

}  // namespace xsparql::optimizer
