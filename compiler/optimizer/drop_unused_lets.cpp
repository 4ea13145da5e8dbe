#include "compiler/optimizer/effects.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

// A variable that nothing reads needs no value, unless computing it could fail.
void drop_unused_lets(ir::Program& program) {
  const std::vector<bool> is_read = ir::find_read_variables(program);
  ir::edit_plans(program, [&](ir::Plan& plan) {
    std::erase_if(plan, [&](const ir::Operator& op) {
      const auto* let = op.as<ir::Let>();
      return let != nullptr && !is_read[static_cast<std::size_t>(let->variable)] &&
             is_harmless(let->value);
    });
  });
}

}  // namespace xsparql::optimizer
