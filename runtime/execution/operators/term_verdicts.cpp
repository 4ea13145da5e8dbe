#include "runtime/execution/operators/term_verdicts.hpp"

#include "runtime/functions/library.hpp"

namespace xsparql::execution {

std::optional<ir::Variable> sole_input_of(const ir::Expr& condition) {
  bool has_call = false;
  bool is_plain = true;
  const auto inspect = [&](const ir::Expr& part) {
    const auto* call = part.as<ir::CallBuiltin>();
    has_call |= call != nullptr;
    is_plain &= call != nullptr
                    ? call->function->declaration.effects == Effects::none
                    : part.is<ir::Constant, ir::Read, ir::Logical, ir::If, ir::Coalesce>();
  };
  ir::for_each_node(condition, {.expr = inspect});
  if (!has_call || !is_plain) return std::nullopt;
  const ir::Variables inputs = ir::free_variables(condition);
  return inputs.size() == 1 ? std::optional(*inputs.begin()) : std::nullopt;
}

TermVerdicts::Verdict* TermVerdicts::place_for(const Item& term) {
  constexpr std::size_t fewest_terms = capacity / 8;
  if (!dictionary_ || !dictionary_->holds(term)) {
    dictionary_ = Ref(&term.object<Dictionary>());
    seen_ = 0;
  }
  if (++seen_ < fewest_terms) return nullptr;
  if (seen_ == fewest_terms) verdicts_.assign(capacity, {});
  return &verdicts_[term.extra() % capacity];
}

}  // namespace xsparql::execution
