#include <algorithm>

#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

// One that has a loop may join with its caller's, and a test that compares may tie two loops. One
// that calls another may be recursive.
bool is_worth_inlining(const ir::Lambda& function, const ir::Program& program) {
  constexpr std::size_t most_nodes = 300;
  std::size_t nodes = 0;
  bool has_loop = false;
  bool has_call = false;
  bool compares = false;
  ir::for_each_node(
      function.body,
      {.expr =
           [&](const ir::Expr& expr) {
             ++nodes;
             compares = compares || expr.is<ir::Compare>();
             has_call = has_call || expr.is<ir::CallFunction>();
           },
       .op = [&](const ir::Operator& op) { has_loop = has_loop || ir::multiplies(op); }});
  const bool is_tie = compares && ir::shape_of(function.body, program).type == Type::boolean;
  return (has_loop || is_tie) && !has_call && nodes <= most_nodes;
}

ir::Expr inlined(const ir::Lambda& function, std::vector<ir::Expr> arguments, SourceSpan span,
                 ir::Program& program) {
  ir::Expr copy(span, function);
  ir::rename_definitions(copy, program);
  ir::Lambda& fresh = *copy.as<ir::Lambda>();
  ir::Expr result = std::move(fresh.body);
  if (const SequenceType& type = function.signature->result;
      !type.is_anything() && !ir::shape_of(result, program).satisfies(type)) {
    result = ir::Expr(function.body.span(),
                      ir::Convert{std::move(result), type, {Role::Kind::result, function.name}});
  }
  // With the Lets in the body's own plan, `count(local:f($x))` is a count of that plan.
  if (!result.is<ir::Loop>()) result = ir::Expr(span, ir::Loop{{}, std::move(result)});
  ir::Plan lets;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    program.info(fresh.parameters[i]).shape = ir::shape_of(arguments[i], program);
    lets.emplace_back(span, ir::Let{std::move(arguments[i]), fresh.parameters[i]});
  }
  ir::Plan& plan = result.as<ir::Loop>()->plan;
  // But a Group would take them out of scope.
  if (std::any_of(plan.begin(), plan.end(),
                  [](const ir::Operator& op) { return op.is<ir::Group>(); }))
    return {span, ir::Loop{std::move(lets), std::move(result)}};
  plan.insert(plan.begin(), std::make_move_iterator(lets.begin()),
              std::make_move_iterator(lets.end()));
  return result;
}

}  // namespace

// Puts small functions' bodies in place of their calls, so that the later passes see which of
// their arguments a loop changes.
void inline_functions(ir::Program& program) {
  constexpr int rounds = 3;
  for (int round = 0; round < rounds; ++round) {
    std::vector<bool> is_inlined;
    is_inlined.reserve(program.functions.size());
    for (const ir::Lambda& function : program.functions)
      is_inlined.push_back(is_worth_inlining(function, program));
    ir::edit_exprs(program, [&](ir::Expr& expr) {
      auto* call = expr.as<ir::CallFunction>();
      if (call == nullptr || !is_inlined[call->index]) return;
      expr =
          inlined(program.functions[call->index], std::move(call->arguments), expr.span(), program);
    });
  }
}

}  // namespace xsparql::optimizer
