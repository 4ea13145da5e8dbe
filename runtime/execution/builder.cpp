#include "runtime/execution/builder.hpp"

namespace xsparql::execution {

Executable::Executable(const ir::Program& source)
    : program(source), functions(source.functions.size()), globals(source.globals.size()) {
  for (std::size_t i = 0; i < functions.size(); ++i) {
    Builder::build_function(*this, source.functions[i], functions[i]);
  }
  for (std::size_t i = 0; i < globals.size(); ++i) {
    if (const auto& value = source.globals[i].value)
      Builder::build_routine(*this, *value, globals[i]);
  }
  Builder::build_routine(*this, source.body, body);
}

void Builder::build_routine(Executable& executable, const ir::Expr& body, Routine& routine) {
  Builder builder(executable);
  routine.body = builder.build(body);
  routine.slot_count = builder.slots_.size();
}

std::vector<ir::Variable> Builder::build_function(Executable& executable, const ir::Lambda& lambda,
                                                  Routine& routine) {
  Builder builder(executable);
  ir::Variables captured = ir::free_variables(lambda.body);
  for (const ir::Variable parameter : lambda.parameters) {
    builder.slot(parameter);
    captured.erase(parameter);
  }
  routine.name = lambda.name;
  routine.signature = lambda.signature;
  routine.captures = builder.read(captured);
  routine.body = builder.build(lambda.body, /*is_tail=*/true);
  routine.slot_count = builder.slots_.size();
  return {captured.begin(), captured.end()};
}

EvaluatorPtr Builder::build(const ir::Expr& expr, bool is_tail) {
  const bool outer = std::exchange(is_tail_, is_tail);
  EvaluatorPtr evaluator = expr.visit([&](const auto& form) { return build_node(form, *this); });
  is_tail_ = outer;
  if (evaluator->span().file == nullptr) evaluator->set_span(expr.span());
  return evaluator;
}

EvaluatorPtr Builder::build(const ir::Expr& expr) { return build(expr, /*is_tail=*/false); }

EvaluatorPtr Builder::build(const std::optional<ir::Expr>& expr) {
  return expr ? build(*expr) : nullptr;
}

Evaluators Builder::build(const std::vector<ir::Expr>& exprs) {
  Evaluators evaluators;
  evaluators.reserve(exprs.size());
  for (const ir::Expr& expr : exprs) evaluators.push_back(build(expr));
  return evaluators;
}

Pipeline Builder::build(std::span<const ir::Operator> plan) {
  const std::span<const ir::Operator> outer = upstream_;
  Pipeline pipeline;
  Pipeline* rest = &pipeline;
  while (!plan.empty()) {
    const ir::Operator& op = plan.back();
    upstream_ = plan = plan.first(plan.size() - 1);
    rest->last_ = op.visit([&](const auto& form) { return build_stage(form, *this); });
    rest->last_->set_origin(op, plan);
    rest = &rest->last_->input_;
  }
  upstream_ = outer;
  return pipeline;
}

Slot Builder::slot(ir::Variable variable) {
  return slots_.try_emplace(variable, static_cast<Slot>(slots_.size())).first->second;
}

Slot Builder::read(ir::Variable variable) {
  read_.insert(variable);
  return slot(variable);
}

std::vector<Slot> Builder::read(const ir::Variables& variables) {
  std::vector<Slot> slots;
  slots.reserve(variables.size());
  for (const ir::Variable variable : variables) slots.push_back(read(variable));
  return slots;
}

OptionalSlot Builder::slot_if_read(std::optional<ir::Variable> variable) {
  return variable && is_read(*variable) ? OptionalSlot(slot(*variable)) : std::nullopt;
}

std::vector<OptionalSlot> Builder::slots_if_read(const std::vector<ir::Variable>& variables) {
  std::vector<OptionalSlot> slots;
  slots.reserve(variables.size());
  for (const ir::Variable variable : variables) slots.push_back(slot_if_read(variable));
  return slots;
}

std::vector<Slot> Builder::live_slots(std::span<const ir::Operator> plan) {
  std::vector<Slot> slots;
  for (const ir::Variable variable : ir::bound_variables(plan)) {
    if (is_read(variable)) slots.push_back(slot(variable));
  }
  return slots;
}

}  // namespace xsparql::execution
