#pragma once

#include "runtime/execution/builder.hpp"
#include "runtime/functions/shortcuts.hpp"

namespace xsparql::execution {

// An expression whose value is only looked at. A constant or a variable is read where it lies.
class Operand {
 public:
  Operand(const ir::Expr& expr, Builder& builder) {
    if (const auto* constant = expr.as<ir::Constant>()) {
      constant_ = &constant->value;
    } else if (const auto* read = expr.as<ir::Read>()) {
      slot_ = builder.read(read->variable);
    } else {
      evaluator_ = builder.build(expr);
    }
  }

  // It is good until the variable, if it is one, takes its next value.
  Lent evaluate(Frame& frame) const {
    return {slot_ ? &frame[*slot_] : constant_, [&] { return evaluator_->evaluate(frame); }};
  }

 private:
  const Sequence* constant_ = nullptr;
  OptionalSlot slot_;
  EvaluatorPtr evaluator_;
};

inline std::vector<Operand> operands_of(std::span<const ir::Expr> exprs, Builder& builder) {
  std::vector<Operand> operands;
  operands.reserve(exprs.size());
  for (const ir::Expr& expr : exprs) operands.emplace_back(expr, builder);
  return operands;
}

}  // namespace xsparql::execution
