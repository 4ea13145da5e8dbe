#include "compiler/optimizer/loop_nest.hpp"

#include <algorithm>

namespace xsparql::optimizer {

Depth LoopNest::depth_of(ir::Variable variable) const {
  const auto index = static_cast<std::size_t>(variable);
  return index < depths_.size() ? depths_[index] : 0;
}

Depth LoopNest::depth_of(const ir::Variables& variables) const {
  Depth deepest = 0;
  for (const ir::Variable variable : variables) deepest = std::max(deepest, depth_of(variable));
  return deepest;
}

void LoopNest::define(ir::Variable variable, Depth depth) {
  depths_.resize(program_.variables.size());
  depths_[static_cast<std::size_t>(variable)] = depth;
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
  const std::size_t outer = surroundings_.size();
  Depth inside = depth;
  ir::edit_parts(node, {.expr = [&](ir::Expr& expr) { walk(expr, inside); },
                        .plan = [&](ir::Plan& plan) { inside = walk(plan, inside); },
                        .definition =
                            [&](ir::Variable& variable) {
                              inside = std::max(inside, depth + 1);
                              define(variable, inside);
                              surroundings_.push_back({nullptr, nullptr, inside});
                            }});
  surroundings_.resize(outer);
}

template <class Node>
void LoopNest::walk_remembered(Node& node) {
  const Depth depth = depth_of(ir::free_variables(node));
  std::vector<Surrounding> all = surroundings_;
  // The deeper loops do not repeat it, but they do decide whether it is reached.
  for (Surrounding& each : surroundings_) {
    if (each.depth > depth) each = {nullptr, nullptr, depth};
  }
  walk(node, depth);
  surroundings_ = std::move(all);
}

void LoopNest::walk_branch(ir::Expr& branch, std::optional<ir::Expr> condition, Depth depth) {
  std::optional<ir::Operator> guard;
  if (condition) guard.emplace(branch.span(), ir::Select{std::move(*condition)});
  surroundings_.push_back({guard ? &*guard : nullptr, nullptr, depth});
  walk(branch, depth);
  surroundings_.pop_back();
}

void LoopNest::walk(ir::Expr& expr, Depth depth) {
  enter_expr(expr, depth);
  auto* logical = expr.as<ir::Logical>();
  auto* coalesce = expr.as<ir::Coalesce>();
  if (auto* once = expr.as<ir::Once>()) {
    walk_remembered(once->input);
  } else if (auto* branch = expr.as<ir::If>()) {
    walk(branch->condition, depth);
    walk_branch(branch->then, branch->condition, depth);
    walk_branch(branch->otherwise,
                ir::Expr(expr.span(), ir::Logical{ir::Logical::Kind::none, {branch->condition}}),
                depth);
  } else if (logical != nullptr || coalesce != nullptr) {
    std::vector<ir::Expr>& operands = logical != nullptr ? logical->operands : coalesce->operands;
    for (ir::Expr& operand : operands) {
      &operand == operands.data() ? walk(operand, depth)
                                  : walk_branch(operand, std::nullopt, depth);
    }
  } else {
    const bool was_in_function =
        std::exchange(is_in_function_, is_in_function_ || expr.is<ir::Lambda>());
    walk_parts(expr, depth);
    is_in_function_ = was_in_function;
  }
  leave_expr(expr, depth);
}

Depth LoopNest::walk(ir::Plan& plan, Depth depth) {
  for (std::size_t i = 0; i < plan.size(); ++i) {
    enter_operator(plan, i, depth);
    depth = walk(plan[i], depth);
    surroundings_.push_back({&plan[i], &plan, depth});
  }
  return depth;
}

// Forecasts are left out: they are copies of plans that are finished.
void LoopNest::walk_inside(ir::Operator& op, Depth depth) {
  const std::size_t outer = surroundings_.size();
  if (auto* join = op.as<ir::HashJoin>()) {
    walk_remembered(join->build);
    for (ir::HashJoin::Key& key : join->keys) walk(key.probe, depth);
  } else if (auto* scan = op.as<ir::SqlScan>()) {
    for (ir::Expr& parameter : scan->parameters) walk(parameter, depth);
  } else if (op.is<ir::Window, ir::Reach>()) {
    walk_parts(op, depth);
  } else if (!op.is<ir::RemoteScan>()) {
    ir::edit_parts(op, {.expr = [&](ir::Expr& expr) { walk(expr, depth); },
                        .plan =
                            [&](ir::Plan& plan) {
                              walk(plan, depth);
                              surroundings_.resize(outer);
                            }});
  }
}

Depth LoopNest::walk(ir::Operator& op, Depth depth) {
  walk_inside(op, depth);
  const ir::Variables bound = ir::bound_variables(op);
  const auto* join = op.as<ir::HashJoin>();
  if (op.is<ir::Let>() || (join != nullptr && join->tally)) {
    define(*bound.begin(), purity_.is_pure(op) ? depth_of(ir::free_variables(op)) : depth);
    return depth;
  }
  if (bound.empty() && !ir::multiplies(op)) return depth;
  // An ordinal counts the tuples of the loop that is there, and a group stands for some of them.
  const Depth inside = ir::multiplies(op) && !is_wrapper(op) ? depth + 1 : depth;
  for (const ir::Variable variable : bound) define(variable, inside);
  return inside;
}

bool is_wrapper(const ir::Operator& op) {
  const auto* scan = op.as<ir::For>();
  const auto* call = scan == nullptr ? nullptr : scan->input.as<ir::CallBuiltin>();
  return call != nullptr && call->function->stream != nullptr &&
         call->function->result.occurrence == Occurrence::one;
}

}  // namespace xsparql::optimizer
