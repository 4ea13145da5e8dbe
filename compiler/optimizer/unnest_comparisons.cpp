#include "compiler/optimizer/ascent.hpp"
#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class ComparisonUnnester final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  // After its operands, so that the walk does not meet the new comparison.
  void leave_expr(ir::Expr& expr, Depth depth) override {
    auto* compare = expr.as<ir::Compare>();
    if (compare == nullptr || compare->kind != ir::Compare::Kind::general ||
        compare->comparator == Comparator::not_equal)
      return;
    const bool scans_right = is_long_and_invariant(compare->right, depth);
    if (scans_right == is_long_and_invariant(compare->left, depth) || !purity().is_pure(expr))
      return;

    // The pairs keep their order, and so the first error or match stays the first.
    const SourceSpan span = expr.span();
    ir::Plan plan;
    scan(compare->left, plan);
    if (scans_right) scan(compare->right, plan);
    plan.emplace_back(span, ir::Select{std::move(expr)});
    ir::Expr pairs(span, ir::Loop{std::move(plan), {span, ir::Constant{Item::boolean(true)}}});
    expr = ir::Expr(span, ir::Measure{ir::Measure::Kind::exists, std::move(pairs)});
  }

  // A list that is written out, and a path from one outer item, are taken to be short. But a path
  // from its root is likely the same for all.
  bool is_long_and_invariant(ir::Expr& operand, Depth depth) {
    if (operand.is<ir::Constant, ir::Concat, ir::Range>() ||
        ir::shape_of(operand, program()).is_at_most_one())
      return false;
    const Depth own = depth_of(ir::free_variables(operand));
    const ir::Expr* ascent = leading_ascent(operand, program());
    if (own != 0 && ascent != nullptr && ascent->is<ir::CallBuiltin>()) return true;
    return own < depth && (own == 0 || operand.is<ir::Read>());
  }

  void scan(ir::Expr& operand, ir::Plan& plan) {
    const SourceSpan span = operand.span();
    const ir::Variable item =
        program().add_variable(".", ir::Shape::one(ir::shape_of(operand, program()).type));
    plan.emplace_back(span, ir::For{std::exchange(operand, ir::Expr(span, ir::Read{item})), item});
  }
};

}  // namespace

// In a loop, `$x = $many` is a semi-join. Written as a scan of $many, it gets a table like any
// other.
void unnest_comparisons(ir::Program& program) { ComparisonUnnester(program).walk(); }

}  // namespace xsparql::optimizer
