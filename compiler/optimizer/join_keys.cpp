#include "compiler/optimizer/join_keys.hpp"

#include <algorithm>
#include <ranges>

#include "compiler/optimizer/internal_call.hpp"

namespace xsparql::optimizer {
namespace {

using JoinKey = ir::HashJoin::Key;

bool is_inequality(const JoinKey& key) { return key.comparator != Comparator::equal; }

// Whatever `eq` passes, `=` does, and that also takes many values on a side.
bool can_be_general(const JoinKey& key) {
  return key.kind && *key.kind <= ir::Compare::Kind::general && !is_inequality(key);
}

Comparator opposite(Comparator comparator) {
  using enum Comparator;
  constexpr std::array opposites{not_equal, equal, greater_equal, greater, less_equal, less};
  return opposites.at(static_cast<std::size_t>(comparator));
}

class KeyFinder {
 public:
  KeyFinder(const BuildSide& build, const ir::Plan& plan, LoopNest& nest)
      : build_(build), nest_(nest) {
    const auto start = plan.begin() + static_cast<std::ptrdiff_t>(build.end);
    after_ = {start, std::find_if(start, plan.end(), ir::sees_whole_stream)};
  }

  std::vector<JoinKey> find() {
    std::vector<JoinKey> keys = keys_of_all_conditions();
    if (std::all_of(keys.begin(), keys.end(), is_inequality)) {
      looks_ahead_ = true;
      std::vector<JoinKey> indirect = keys_of_all_conditions();
      if (!std::all_of(indirect.begin(), indirect.end(), is_inequality)) keys = std::move(indirect);
    }
    if (!std::all_of(keys.begin(), keys.end(), is_inequality)) std::erase_if(keys, is_inequality);
    return keys;
  }

 private:
  std::vector<JoinKey> keys_of_all_conditions() {
    std::vector<JoinKey> keys;
    for (place_ = 0; place_ < after_.size(); ++place_) {
      const auto* select = after_[place_].as<ir::Select>();
      if (select == nullptr || !nest_.purity().is_pure(select->condition)) continue;
      if (std::optional<JoinKey> key = key_of(select->condition)) keys.push_back(std::move(*key));
    }
    return keys;
  }

  std::optional<JoinKey> key_of(const ir::Expr& condition) {
    if (const std::optional<Comparison> comparison = as_comparison(condition))
      return key_of(*comparison);
    const auto* logical = condition.as<ir::Logical>();
    if (logical == nullptr || logical->three_valued || logical->operands.empty())
      return std::nullopt;
    if (logical->kind == ir::Logical::Kind::any)
      return key_of_any(logical->operands, condition.span());
    if (logical->kind == ir::Logical::Kind::none) return key_of_negation(logical->operands.front());
    for (const ir::Expr& operand : logical->operands) {
      if (std::optional<JoinKey> key = key_of(operand); key && !is_inequality(*key)) return key;
    }
    return std::nullopt;
  }

  // `a = x or b = y` implies `(a, b) = (x, y)`.
  std::optional<JoinKey> key_of_any(const std::vector<ir::Expr>& conditions, SourceSpan span) {
    ir::Concat builds;
    ir::Concat probes;
    const Collation* collation = nullptr;
    for (const ir::Expr& condition : conditions) {
      std::optional<JoinKey> key = key_of(condition);
      if (!key || !can_be_general(*key) ||
          (!builds.operands.empty() && key->collation != collation))
        return std::nullopt;
      collation = key->collation;
      builds.operands.push_back(std::move(key->build));
      probes.operands.push_back(std::move(key->probe));
    }
    return JoinKey{ir::Compare::Kind::general,
                   Comparator::equal,
                   {span, std::move(builds)},
                   {span, std::move(probes)},
                   collation};
  }

  // `not(a < b)`, which is how `every` asks, implies `a >= b` if each is one value and no NaN.
  std::optional<JoinKey> key_of_negation(const ir::Expr& condition) {
    std::optional<Comparison> comparison = as_comparison(condition);
    if (looks_ahead_ || !comparison || !comparison->kind ||
        *comparison->kind > ir::Compare::Kind::general)
      return std::nullopt;
    comparison->comparator = opposite(comparison->comparator);
    std::optional<JoinKey> key = key_of(*comparison);
    if (!key) return std::nullopt;
    for (ir::Expr* side : {&key->build, &key->probe})
      *side = internal_call("op:ordered", side->span(), {*side});
    return key;
  }

  std::optional<JoinKey> key_of(const Comparison& comparison) {
    if (comparison.comparator == Comparator::not_equal) return std::nullopt;
    for (const Comparison& each : {comparison, comparison.mirrored()}) {
      std::optional<ir::Expr> own = with_lets(*each.left);
      std::optional<ir::Expr> probe =
          looks_ahead_ ? with_scans(*each.right) : with_lets(*each.right);
      if (!own || !probe || ir::intersect(ir::free_variables(*probe), build_.bound)) continue;
      const ir::Variables read = ir::free_variables(*own);
      if (!ir::intersect(read, build_.bound) || !build_.can_read(read, nest_)) continue;
      JoinKey key{each.kind, each.comparator, std::move(*own), std::move(*probe), each.collation};
      if (!looks_ahead_) return key;
      // Values that are the same for every outer tuple would narrow nothing.
      if (!can_be_general(key) || build_.can_read(ir::free_variables(key.probe), nest_)) continue;
      key.kind = ir::Compare::Kind::general;
      return key;
    }
    return std::nullopt;
  }

  // The operators between the build side and the condition that an operand needs.
  std::optional<ir::Plan> needed_by(const ir::Expr& operand) const {
    ir::Variables needed = ir::free_variables(operand);
    ir::Plan plan;
    for (const auto& op : std::views::reverse(after_.first(place_))) {
      if (!ir::intersect(needed, ir::bound_variables(op))) continue;
      if (!nest_.purity().is_pure(op)) return std::nullopt;
      needed.merge(ir::free_variables(op));
      plan.insert(plan.begin(), op);
    }
    return plan;
  }

  // An operand as it can be evaluated right after the build side.
  std::optional<ir::Expr> with_lets(const ir::Expr& operand) {
    std::optional<ir::Plan> lets = needed_by(operand);
    if (!lets || std::any_of(lets->begin(), lets->end(), ir::multiplies)) return std::nullopt;
    return copy_of(std::move(*lets), operand);
  }

  // All the values that an operand gets from later scans. In `for $p, $i, $sale`, the items to try
  // for a person are those of that person's sales.
  std::optional<ir::Expr> with_scans(const ir::Expr& operand) {
    std::optional<ir::Plan> plan = needed_by(operand);
    if (!plan || std::none_of(plan->begin(), plan->end(), ir::multiplies)) return std::nullopt;
    const ir::Variables own = ir::bound_variables(*plan);
    ir::Variables unknown = ir::bound_variables(after_);
    unknown.insert(build_.bound.begin(), build_.bound.end());
    for (const ir::Variable variable : own) unknown.erase(variable);
    for (const ir::Operator& op : after_) {
      const ir::Variables read = op.is<ir::Select>() ? ir::free_variables(op) : ir::Variables();
      if (ir::intersect(read, own) && !ir::intersect(read, unknown) && nest_.purity().is_pure(op))
        plan->push_back(op);
    }
    return copy_of(std::move(*plan), operand);
  }

  ir::Expr copy_of(ir::Plan plan, const ir::Expr& operand) {
    ir::Expr copy =
        plan.empty() ? operand : ir::Expr(operand.span(), ir::Loop{std::move(plan), operand});
    ir::rename_definitions(copy, nest_.program());
    return copy;
  }

  const BuildSide& build_;
  LoopNest& nest_;
  std::span<const ir::Operator> after_;
  std::size_t place_ = 0;  // In `after_`, of the condition in hand.
  bool looks_ahead_ = false;
};

}  // namespace

bool BuildSide::can_read(const ir::Variables& variables, const LoopNest& nest) const {
  return std::all_of(variables.begin(), variables.end(), [&](ir::Variable variable) {
    const Depth depth = nest.depth_of(variable);
    return bound.contains(variable) || inputs.contains(variable) ||
           (depth < place && depth <= nest.depth_of(inputs));
  });
}

std::vector<ir::HashJoin::Key> find_join_keys(const BuildSide& build, const ir::Plan& plan,
                                              LoopNest& nest) {
  return KeyFinder(build, plan, nest).find();
}

}  // namespace xsparql::optimizer
