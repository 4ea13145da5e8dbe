#include "compiler/optimizer/ascent.hpp"

#include "runtime/ir/paths.hpp"

namespace xsparql::optimizer {

bool is_ascent(const ir::Expr& expr, const ir::Program& program) {
  const auto* step = expr.as<ir::Step>();
  const ir::Expr* origin = step != nullptr && step->axis == Axis::parent ? &step->input : nullptr;
  if (ir::is_call_of(expr, {"fn:root", "op:root"})) {
    const std::vector<ir::Expr>& arguments = expr.as<ir::CallBuiltin>()->arguments;
    if (!arguments.empty()) origin = &arguments.front();
  }
  if (origin == nullptr) return false;
  return origin->is<ir::Read>() ? ir::shape_of(*origin, program).is_at_most_one()
                                : is_ascent(*origin, program);
}

ir::Expr* leading_ascent(ir::Expr& path, const ir::Program& program) {
  if (auto* sort = path.as<ir::DocumentOrder>()) return leading_ascent(sort->input, program);
  auto* step = path.as<ir::Step>();
  if (step == nullptr) return nullptr;
  return is_ascent(step->input, program) ? &step->input : leading_ascent(step->input, program);
}

}  // namespace xsparql::optimizer
