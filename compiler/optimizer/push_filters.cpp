#include "compiler/optimizer/effects.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/pushdown.hpp"

namespace xsparql::optimizer {

// Tests a filter as soon as its variables are bound, if it cannot fail.
void push_filters(ir::Program& program) {
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (ir::Operator& op : std::exchange(plan, {})) {
      const auto* select = op.as<ir::Select>();
      const bool may_move = select != nullptr && is_harmless(select->condition) &&
                            ir::shape_of(select->condition, program).type == Type::boolean;
      std::size_t place = may_move ? earliest_place(plan, select->condition) : plan.size();
      // Filters stay in the order in which they were written.
      while (place < plan.size() && plan[place].is<ir::Select>()) ++place;
      plan.insert(plan.begin() + static_cast<std::ptrdiff_t>(place), std::move(op));
    }
  });
}

}  // namespace xsparql::optimizer
