#include <algorithm>

#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

// An inner join whose right side treats each tuple by itself is just more operators.
void flatten_joins(ir::Program& program) {
  ir::edit_plans(program, [](ir::Plan& plan) {
    ir::Plan flat;
    for (ir::Operator& op : plan) {
      auto* join = op.as<ir::Join>();
      if (join != nullptr && join->kind == ir::Join::Kind::inner &&
          (plan.size() == 1 ||
           std::none_of(join->right.begin(), join->right.end(), ir::sees_whole_stream))) {
        std::move(join->right.begin(), join->right.end(), std::back_inserter(flat));
      } else {
        flat.push_back(std::move(op));
      }
    }
    plan = std::move(flat);
  });
}

}  // namespace xsparql::optimizer
