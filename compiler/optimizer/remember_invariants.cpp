#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class InvariantFinder final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_expr(ir::Expr& expr, Depth depth) override {
    // These cost no more than recalling them would.
    if (depth == 0 || expr.is<ir::Constant, ir::Read, ir::ReadGlobal, ir::Range, ir::Once>())
      return;
    if (depth_of(ir::free_variables(expr)) >= depth || !purity().is_pure(expr)) return;
    const SourceSpan span = expr.span();
    expr = ir::Expr(span, ir::Once{std::move(expr)});
  }
};

}  // namespace

// What does not depend on the loop around it is evaluated on first need, and then remembered. It
// stays in its place, so it fails only if the plain plan would have reached it.
void remember_invariants(ir::Program& program) { InvariantFinder(program).walk(); }

}  // namespace xsparql::optimizer
