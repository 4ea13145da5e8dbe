#include <algorithm>

#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class InvariantFinder final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth) override {
    if (const auto* let = plan[index].as<ir::Let>()) let_value_ = &let->value;
  }

  // As in `$record?name`.
  bool is_one_lookup(const ir::Expr& expr) {
    const auto* call = expr.as<ir::CallBuiltin>();
    return call != nullptr && call->function->declaration.name == "op:lookup" &&
           std::all_of(call->arguments.begin(), call->arguments.end(), [&](const ir::Expr& each) {
             return each.is<ir::Constant, ir::Read>() &&
                    ir::shape_of(each, program()).is_at_most_one();
           });
  }

  // Whether it only reads and converts single items, or their attributes or entries.
  bool is_quick(const ir::Expr& expr) {
    if (is_one_lookup(expr)) return true;
    bool quick = true;
    ir::for_each_node(expr, {.expr = [&](const ir::Expr& part) {
                        const auto* step = part.as<ir::Step>();
                        const auto* call = part.as<ir::CallBuiltin>();
                        const bool is_simple =
                            part.is<ir::Constant, ir::Read, ir::Convert, ir::Cast, ir::Calculate,
                                    ir::Compare>() ||
                            (step != nullptr && step->axis == Axis::attribute) ||
                            (call != nullptr && call->function->declaration.name == "fn:string");
                        quick =
                            quick && is_simple && ir::shape_of(part, program()).is_at_most_one();
                      }});
    return quick;
  }

  void enter_expr(ir::Expr& expr, Depth depth) override {
    // These cost no more than recalling them would.
    if (depth == 0 || expr.is<ir::Constant, ir::Read, ir::ReadGlobal, ir::Range, ir::Once>())
      return;
    const ir::Variables inputs = ir::free_variables(expr);
    if (depth_of(inputs) >= depth || !purity().is_pure(expr)) return;
    // A Let's value is remembered however quick it is, since tables depend on its identity.
    if (&expr != let_value_ && !inputs.empty() && is_quick(expr)) return;
    const SourceSpan span = expr.span();
    expr = ir::Expr(span, ir::Once{std::move(expr)});
  }

  const ir::Expr* let_value_ = nullptr;
};

}  // namespace

// What does not depend on the loop around it is evaluated on first need, and then remembered. It
// stays in its place, so it fails only if the plain plan would have reached it.
void remember_invariants(ir::Program& program) { InvariantFinder(program).walk(); }

}  // namespace xsparql::optimizer
