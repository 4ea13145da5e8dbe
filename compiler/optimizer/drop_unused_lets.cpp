#include "compiler/optimizer/effects.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

// A variable that nothing reads needs no value, unless computing it could fail.
void drop_unused_lets(ir::Program& program) {
  std::vector<bool> is_read(program.variables.size());
  ir::for_each_node(program, {.expr = [&](const ir::Expr& expr) {
                      if (const auto* read = expr.as<ir::Read>())
                        is_read[static_cast<std::size_t>(read->variable)] = true;
                    }});
  ir::edit_plans(program, [&](ir::Plan& plan) {
    std::erase_if(plan, [&](const ir::Operator& op) {
      const auto* let = op.as<ir::Let>();
      return let != nullptr && !is_read[static_cast<std::size_t>(let->variable)] &&
             is_harmless(let->value);
    });
  });
}

}  // namespace xsparql::optimizer
