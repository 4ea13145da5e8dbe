#include "compiler/optimizer/pushdown.hpp"

namespace xsparql::optimizer {

std::size_t earliest_place(const ir::Plan& plan, const ir::Expr& condition) {
  const ir::Variables needed = ir::free_variables(condition);
  std::size_t place = plan.size();
  while (place > 0 && !ir::sees_whole_stream(plan[place - 1]) &&
         !ir::intersect(needed, ir::bound_variables(plan[place - 1]))) {
    --place;
  }
  return place;
}

}  // namespace xsparql::optimizer
