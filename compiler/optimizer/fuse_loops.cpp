#include <algorithm>

#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class LoopFuser final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    while (ir::Loop* inner = fusable_input(plan[index], depth)) {
      ir::Plan fused = std::move(inner->plan);
      ir::Operator& op = plan[index];
      op = ir::Operator(op.span(), ir::Let{std::move(inner->result), op.as<ir::For>()->item});
      plan.insert(plan.begin() + static_cast<std::ptrdiff_t>(index),
                  std::make_move_iterator(fused.begin()), std::make_move_iterator(fused.end()));
    }
  }

  // One that the outer loop does not change is better remembered.
  ir::Loop* fusable_input(ir::Operator& op, Depth depth) {
    auto* scan = op.as<ir::For>();
    auto* inner = scan == nullptr ? nullptr : scan->input.as<ir::Loop>();
    if (inner == nullptr || depth == 0 || scan->position || scan->allowing_empty) return nullptr;
    const bool is_filter =
        inner->result.is<ir::Read>() &&
        ir::shape_of(inner->result, program()).occurrence == Occurrence::one &&
        std::none_of(inner->plan.begin(), inner->plan.end(), ir::sees_whole_stream);
    return is_filter && depth_of(ir::free_variables(scan->input)) == depth ? inner : nullptr;
  }
};

}  // namespace

// A loop over what another selects is one plan, so that a join sees all the conditions of
// `$items[a > $x][b = $y]`.
void fuse_loops(ir::Program& program) { LoopFuser(program).walk(); }

}  // namespace xsparql::optimizer
