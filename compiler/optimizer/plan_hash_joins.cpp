#include <map>

#include "compiler/optimizer/ascent.hpp"
#include "compiler/optimizer/join_keys.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/row_identity.hpp"

namespace xsparql::optimizer {
namespace {

class HashJoinPlanner final : public LoopNest {
 public:
  explicit HashJoinPlanner(ir::Program& program)
      : LoopNest(program), reusable_rows_(find_rows_without_identity(program)) {}

 private:
  void enter_expr(ir::Expr& expr, Depth) override {
    if (const auto* loop = expr.as<ir::Loop>()) results_[&loop->plan] = &loop->result;
  }
  void leave_expr(ir::Expr& expr, Depth) override {
    if (const auto* loop = expr.as<ir::Loop>()) results_.erase(&loop->plan);
  }

  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    if (join_below_ascent(plan, index)) return;
    const ir::Operator& scan = plan[index];
    const auto* join = scan.as<ir::Join>();
    if (depth == 0 || !ir::multiplies(scan) || scan.is<ir::HashJoin>() ||
        (join != nullptr && join->kind != ir::Join::Kind::inner)) {
      return;
    }
    BuildSide build{index, index, depth, ir::free_variables(scan)};
    // Nothing tells which of a function's parameters change from call to call.
    if (depth_of(build.inputs) >= depth && !(is_in_function() && depth == 1)) {
      const std::optional<Depth> place = place_of_recurring(build.inputs);
      if (!place) return;
      build.place = *place;
    }
    if (!join_directly(plan, build)) join_by_nested_key(plan, build);
  }

  // The shortest build side that has a key: a longer one might be a cross product.
  bool join_directly(ir::Plan& plan, BuildSide build) {
    while (extend(build, plan)) {
      std::vector<ir::HashJoin::Key> keys = find_join_keys(build, plan, *this);
      if (keys.empty()) continue;
      replace(plan, build, std::move(keys));
      return true;
    }
    return false;
  }

  // This finds the parents of the matches. One parent may well have them all, as in `/r/b[...][1]`.
  void join_by_nested_key(ir::Plan& plan, BuildSide build) {
    if (!extend(build, plan)) return;
    const auto result = results_.find(&plan);
    std::vector<ir::HashJoin::Key> keys =
        find_nested_keys(build, plan, result == results_.end() ? nullptr : result->second, *this);
    if (keys.empty()) return;
    for (const ir::Variable variable : build.bound) recurring_[variable] = build.place;
    replace(plan, build, std::move(keys));
  }

  // In `$a/../b`, the table lasts as long as the parent stays the same, and not just $a.
  bool join_below_ascent(ir::Plan& plan, std::size_t index) {
    auto* scan = plan[index].as<ir::For>();
    if (scan == nullptr) return false;
    const bool ascends = is_ascent(scan->input, program());
    ir::Expr* ascent = ascends ? &scan->input : leading_ascent(scan->input, program());
    const Depth place = ascent == nullptr ? 0 : depth_of(ir::free_variables(*ascent));
    if (place == 0) return false;
    if (ascends) {
      recurring_[scan->item] = place;
      return false;
    }
    const SourceSpan span = ascent->span();
    const ir::Variable above = program().add_variable("above", ir::shape_of(*ascent, program()));
    ir::Expr value = std::exchange(*ascent, ir::Expr(span, ir::Read{above}));
    if (!join_directly(plan, {index, index, place, {above}})) {
      *ascent = std::move(value);
      return false;
    }
    plan.emplace(plan.begin() + static_cast<std::ptrdiff_t>(index), span,
                 ir::Let{std::move(value), above});
    return true;
  }

  // The loop over which all these variables are likely to keep their values, if there is one.
  std::optional<Depth> place_of_recurring(const ir::Variables& variables) const {
    std::optional<Depth> place;
    ir::Variables others;
    for (const ir::Variable variable : variables) {
      if (const auto found = recurring_.find(variable); found != recurring_.end()) {
        place = std::max(place.value_or(0), found->second);
      } else {
        others.insert(variable);
      }
    }
    return place && depth_of(others) < *place ? place : std::nullopt;
  }

  bool can_add(const ir::Operator& op, const BuildSide& build) const {
    // At the start of a plan, the stream is the build side's alone.
    return (build.first == 0 || !ir::sees_whole_stream(op)) &&
           build.can_read(ir::free_variables(op), *this) && is_repeatable(op);
  }

  // The program's own SQL may do anything, so that is sent each time.
  bool is_repeatable(const ir::Operator& op) const {
    const auto* scan = op.as<ir::SqlScan>();
    if (scan == nullptr || scan->statement || !scan->row || !reusable_rows_.contains(*scan->row))
      return purity().is_pure(op);
    ir::Operator columns = op;
    columns.as<ir::SqlScan>()->row.reset();
    return purity().is_pure(columns);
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

  ir::Variables reusable_rows_;
  std::map<const ir::Plan*, const ir::Expr*> results_;  // Of the loops around the current place.
  // Variables that are bound anew in the loop of that depth, but often to the value that they had.
  std::map<ir::Variable, Depth> recurring_;
};

}  // namespace

// A scan that a loop repeats, and that a comparison ties to that loop, is read once into a hash
// table or a sorted one. The scan may be nested anywhere: the table lasts as long as its inputs
// stay the same.
void plan_hash_joins(ir::Program& program) { HashJoinPlanner(program).walk(); }

}  // namespace xsparql::optimizer
