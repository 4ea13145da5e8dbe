#include "compiler/optimizer/join_keys.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class HashJoinPlanner final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    const ir::Operator& scan = plan[index];
    const auto* join = scan.as<ir::Join>();
    if (depth == 0 || !ir::multiplies(scan) || scan.is<ir::HashJoin>() ||
        (join != nullptr && join->kind != ir::Join::Kind::inner)) {
      return;
    }
    BuildSide build{index, index, depth, ir::free_variables(scan)};
    // Nothing tells which of a function's parameters change from call to call.
    if (depth_of(build.inputs) >= depth && !(is_in_function() && depth == 1)) return;

    // The shortest build side that has a key: a longer one might be a cross product.
    while (extend(build, plan)) {
      std::vector<ir::HashJoin::Key> keys = find_join_keys(build, plan, *this);
      if (!keys.empty()) return replace(plan, build, std::move(keys));
    }
  }

  bool can_add(const ir::Operator& op, const BuildSide& build) const {
    return !ir::sees_whole_stream(op) && build.can_read(ir::free_variables(op), *this) &&
           purity().is_pure(op);
  }

  // Takes the next scan, if it unnests those before it, with the Lets and Selects that follow it.
  bool extend(BuildSide& build, const ir::Plan& plan) const {
    if (build.end == plan.size() || !can_add(plan[build.end], build)) return false;
    if (build.end != build.first &&
        !ir::intersect(ir::free_variables(plan[build.end]), build.bound))
      return false;
    do {
      build.bound.merge(ir::bound_variables(plan[build.end++]));
    } while (build.end < plan.size() && !ir::multiplies(plan[build.end]) &&
             can_add(plan[build.end], build));
    return true;
  }

  static void replace(ir::Plan& plan, const BuildSide& build, std::vector<ir::HashJoin::Key> keys) {
    const auto first = plan.begin() + static_cast<std::ptrdiff_t>(build.first);
    const auto end = plan.begin() + static_cast<std::ptrdiff_t>(build.end);
    const SourceSpan span = first->span();
    ir::HashJoin join{{std::make_move_iterator(first), std::make_move_iterator(end)},
                      std::move(keys)};
    *first = ir::Operator(span, std::move(join));
    plan.erase(first + 1, end);
  }
};

}  // namespace

// A scan that a loop repeats, and that a comparison ties to that loop, is read once into a hash
// table or a sorted one. The scan may be nested anywhere: the table lasts as long as its inputs
// stay the same.
void plan_hash_joins(ir::Program& program) { HashJoinPlanner(program).walk(); }

}  // namespace xsparql::optimizer
