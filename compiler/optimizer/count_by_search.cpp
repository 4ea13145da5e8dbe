#include <algorithm>

#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

// The sorted join that a loop's items are the matches of, one item for each.
ir::HashJoin* counted_join(ir::Loop& loop, const ir::Program& program) {
  ir::Plan& plan = loop.plan;
  if (plan.size() < 2 || !loop.result.is<ir::Read, ir::Constant>() ||
      ir::shape_of(loop.result, program).occurrence != Occurrence::one) {
    return nullptr;
  }
  auto* join = plan[plan.size() - 2].as<ir::HashJoin>();
  // The one Select behind a join with one key is that key's comparison.
  const bool fits = join != nullptr && join->keys.size() == 1 &&
                    ir::HashJoin::is_sorted(join->keys[0]) && as_comparison(plan.back()) &&
                    std::none_of(plan.begin(), plan.end(), ir::sees_whole_stream);
  return fits ? join : nullptr;
}

}  // namespace

// How many rows of a sorted side lie beyond a probe is a matter of finding the probe's place.
void count_by_search(ir::Program& program) {
  ir::edit_exprs(program, [&](ir::Expr& expr) {
    auto* measure = expr.as<ir::Measure>();
    auto* loop = measure != nullptr && measure->kind == ir::Measure::Kind::count
                     ? measure->input.as<ir::Loop>()
                     : nullptr;
    ir::HashJoin* join = loop == nullptr ? nullptr : counted_join(*loop, program);
    if (join == nullptr) return;
    const ir::Variable count = program.add_variable("matches", ir::Shape::one(Type::integer));
    join->tally = {std::move(loop->plan.back().as<ir::Select>()->condition), count};
    loop->plan.pop_back();
    loop->result = ir::Expr(expr.span(), ir::Read{count});
    measure->kind = ir::Measure::Kind::sum;
  });
}

}  // namespace xsparql::optimizer
