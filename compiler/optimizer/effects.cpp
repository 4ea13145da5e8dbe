#include "compiler/optimizer/effects.hpp"

namespace xsparql::optimizer {
namespace {

// Nothing is known of a function that comes from a variable.
bool calls_unknown_function(const ir::CallBuiltin& call) {
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    if (call.function->parameter(i).type.item.type != Type::function) continue;
    const auto* convert = call.arguments[i].as<ir::Convert>();
    if (!(convert != nullptr ? convert->input : call.arguments[i]).is<ir::Lambda>()) return true;
  }
  return false;
}

}  // namespace

Purity::Purity(const ir::Program& program) : is_pure_function_(program.functions.size(), true) {
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = 0; i < program.functions.size(); ++i) {
      if (!is_pure_function_[i] || is_pure(program.functions[i].body)) continue;
      is_pure_function_[i] = false;
      changed = true;
    }
  }
}

bool Purity::is_effect(const ir::Expr& expr) const {
  if (const auto* call = expr.as<ir::CallBuiltin>()) {
    return call->function->declaration.effects != Effects::none || calls_unknown_function(*call);
  }
  if (const auto* call = expr.as<ir::CallFunction>()) return !is_pure_function_[call->index];
  return expr.is<ir::NewNode, ir::NewGraph, ir::AddStatement, ir::CallDynamic, ir::FindFunction>();
}

template <class Node>
bool Purity::has_no_effect(const Node& node) const {
  bool has_effect = false;
  ir::for_each_node(
      node, {.expr = [&](const ir::Expr& expr) { has_effect = has_effect || is_effect(expr); },
             .op =
                 [&](const ir::Operator& op) {
                   const auto* scan = op.as<ir::SqlScan>();
                   has_effect = has_effect || (scan != nullptr && scan->row);
                 }});
  return !has_effect;
}

bool Purity::is_pure(const ir::Expr& expr) const { return has_no_effect(expr); }
bool Purity::is_pure(const ir::Operator& op) const { return has_no_effect(op); }

bool is_harmless(const ir::Expr& expr) {
  bool harmless = true;
  const auto check = [&](const ir::Expr& part) {
    if (const auto* call = part.as<ir::CallBuiltin>()) {
      // SPARQL's functions give no value in place of an error.
      harmless = harmless && call->function->name.prefix() == "sparql" &&
                 call->function->declaration.effects == Effects::none;
    } else if (const auto* compare = part.as<ir::Compare>()) {
      harmless = harmless && compare->kind >= ir::Compare::Kind::same_term;
    } else if (const auto* logical = part.as<ir::Logical>()) {
      harmless = harmless && logical->three_valued;
    } else if (const auto* measure = part.as<ir::Measure>()) {
      harmless = harmless && measure->kind <= ir::Measure::Kind::first;
    } else {
      harmless = harmless && part.is<ir::Constant, ir::Read, ir::Coalesce>();
    }
  };
  ir::for_each_node(expr, {.expr = check});
  return harmless;
}

}  // namespace xsparql::optimizer
