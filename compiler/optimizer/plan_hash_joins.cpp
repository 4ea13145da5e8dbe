#include <algorithm>
#include <ranges>

#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

class HashJoinPlanner final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  // The operators from `first` up to `end`, as a possible build side.
  struct Build {
    std::size_t first;
    std::size_t end;
    Depth place;
    ir::Variables inputs;
    ir::Variables bound;
  };

  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    const ir::Operator& scan = plan[index];
    const auto* join = scan.as<ir::Join>();
    if (depth == 0 || !ir::multiplies(scan) || scan.is<ir::HashJoin>() ||
        (join != nullptr && join->kind != ir::Join::Kind::inner)) {
      return;
    }
    Build build{index, index, depth, ir::free_variables(scan)};
    // Nothing tells which of a function's parameters change from call to call.
    if (depth_of(build.inputs) >= depth && !(is_in_function() && depth == 1)) return;

    // The shortest build side that has a key: a longer one might be a cross product.
    while (extend(build, plan)) {
      std::vector<ir::HashJoin::Key> keys = find_keys(build, plan);
      if (!keys.empty()) return replace(plan, build, std::move(keys));
    }
  }

  // Whether a variable changes no more often than the build side's own inputs do.
  bool is_steady(ir::Variable variable, const Build& build) const {
    const Depth depth = depth_of(variable);
    return build.inputs.contains(variable) ||
           (depth < build.place && depth <= depth_of(build.inputs));
  }

  bool can_build(const ir::Variables& read, const Build& build) const {
    return std::all_of(read.begin(), read.end(), [&](ir::Variable variable) {
      return build.bound.contains(variable) || is_steady(variable, build);
    });
  }

  bool can_add(const ir::Operator& op, const Build& build) const {
    return !ir::sees_whole_stream(op) && can_build(ir::free_variables(op), build) &&
           purity().is_pure(op);
  }

  // Takes the next scan, if it unnests those before it, with the Lets and Selects that follow it.
  bool extend(Build& build, const ir::Plan& plan) const {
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

  // Equalities if there are any, and else inequalities.
  std::vector<ir::HashJoin::Key> find_keys(const Build& build, const ir::Plan& plan) {
    std::vector<ir::HashJoin::Key> keys;
    for (std::size_t i = build.end; i < plan.size() && !ir::sees_whole_stream(plan[i]); ++i) {
      const std::optional<Comparison> comparison = as_comparison(plan[i]);
      if (!comparison || comparison->comparator == Comparator::not_equal ||
          !purity().is_pure(plan[i]))
        continue;
      const auto between = std::span(plan).subspan(build.end, i - build.end);
      for (const Comparison& each : {*comparison, comparison->mirrored()}) {
        std::optional<ir::Expr> key = before(between, *each.left);
        std::optional<ir::Expr> probe = before(between, *each.right);
        if (!key || !probe || ir::intersect(ir::free_variables(*probe), build.bound)) continue;
        const ir::Variables read = ir::free_variables(*key);
        if (!ir::intersect(read, build.bound) || !can_build(read, build)) continue;
        keys.push_back(
            {each.kind, each.comparator, std::move(*key), std::move(*probe), each.collation});
      }
    }
    const auto is_inequality = [](const ir::HashJoin::Key& key) {
      return key.comparator != Comparator::equal;
    };
    if (!std::all_of(keys.begin(), keys.end(), is_inequality)) std::erase_if(keys, is_inequality);
    return keys;
  }

  // An operand as it can be evaluated before some operators: with those of their Lets that it
  // needs.
  std::optional<ir::Expr> before(std::span<const ir::Operator> operators, const ir::Expr& operand) {
    ir::Variables needed = ir::free_variables(operand);
    ir::Plan lets;
    for (const auto& op : std::views::reverse(operators)) {
      if (!ir::intersect(needed, ir::bound_variables(op))) continue;
      if (!op.is<ir::Let>() || !purity().is_pure(op)) return std::nullopt;
      needed.merge(ir::free_variables(op));
      lets.insert(lets.begin(), op);
    }
    ir::Expr copy =
        lets.empty() ? operand : ir::Expr(operand.span(), ir::Loop{std::move(lets), operand});
    ir::rename_definitions(copy, program());
    return copy;
  }

  static void replace(ir::Plan& plan, const Build& build, std::vector<ir::HashJoin::Key> keys) {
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
