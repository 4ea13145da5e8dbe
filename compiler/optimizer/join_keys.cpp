#include "compiler/optimizer/join_keys.hpp"

#include <algorithm>
#include <ranges>

#include "compiler/optimizer/internal_call.hpp"
#include "runtime/ir/paths.hpp"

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

// SPARQL's sameTerm, if its operands are terms already: outer values, or what the scan matches.
std::optional<Comparison> as_same_term(const ir::Expr& condition, const ir::Operator& scan) {
  if (!ir::is_call_of(condition, {"sparql:sameterm"})) return std::nullopt;
  const std::vector<ir::Expr>& operands = condition.as<ir::CallBuiltin>()->arguments;
  const auto gives_term = [&](const ir::Expr& operand) {
    const auto* read = operand.as<ir::Read>();
    if (read == nullptr) return ir::is_call_of(operand, {"op:binding"});
    return scan.is<ir::Match>() && ir::bound_variables(scan).contains(read->variable);
  };
  if (!std::all_of(operands.begin(), operands.end(), gives_term)) return std::nullopt;
  return Comparison{ir::Compare::Kind::same_term, &operands.front(), Comparator::equal,
                    &operands.back()};
}

// The part without whose items an expression is empty or false, if there is one.
const ir::Expr* source_of_items(const ir::Expr& expr) {
  if (const auto* step = expr.as<ir::Step>()) return &step->input;
  if (const auto* sort = expr.as<ir::DocumentOrder>()) return &sort->input;
  if (ir::is_call_of(expr, {"op:filter", "op:nodes"}))
    return &expr.as<ir::CallBuiltin>()->arguments.front();
  const auto* measure = expr.as<ir::Measure>();
  return measure != nullptr && measure->kind == ir::Measure::Kind::first ? &measure->input
                                                                         : nullptr;
}

// A range or a recursion may be far longer than the part that the plain plan reads.
bool may_be_endless(const ir::Operator& op) {
  bool found = false;
  ir::for_each_node(op, {.expr = [&](const ir::Expr& expr) {
                      found = found || expr.is<ir::Range, ir::CallFunction>();
                    }});
  return found;
}

// A sort is stable, so the tuples that pass a later condition have the same order without the rest.
// Not so if the keys may be terms: one of those can decide how all the others compare.
bool needs_every_tuple(const ir::Operator& op, const ir::Program& program) {
  const auto* sort = op.as<ir::Sort>();
  if (sort == nullptr) return ir::sees_whole_stream(op);
  const auto may_be_term = [&](const ir::Sort::Key& key) {
    const Type type = ir::shape_of(key.value, program).type;
    return type != Type::node && !is_textual(type) && !is_numeric(type);
  };
  return sort->limit || std::any_of(sort->keys.begin(), sort->keys.end(), may_be_term);
}

class KeyFinder {
 public:
  KeyFinder(const BuildSide& build, const ir::Plan& plan, LoopNest& nest)
      : build_(build), scan_(plan[build.first]), nest_(nest) {
    const auto start = plan.begin() + static_cast<std::ptrdiff_t>(build.end);
    const auto is_barrier = [&](const ir::Operator& op) {
      return needs_every_tuple(op, nest.program());
    };
    after_ = {start, std::find_if(start, plan.end(), is_barrier)};
  }

  std::vector<JoinKey> find() {
    std::vector<JoinKey> keys = keys_of_all_conditions();
    if (std::all_of(keys.begin(), keys.end(), is_inequality)) {
      search_ = Search::ahead;
      std::vector<JoinKey> indirect = keys_of_all_conditions();
      if (!std::all_of(indirect.begin(), indirect.end(), is_inequality)) keys = std::move(indirect);
    }
    if (!std::all_of(keys.begin(), keys.end(), is_inequality)) std::erase_if(keys, is_inequality);
    return keys;
  }

  std::optional<JoinKey> find_nested(const ir::Plan& plan, const ir::Expr* result) {
    search_ = Search::nested;
    return key_of_plan(std::span(plan).subspan(build_.end), result);
  }

 private:
  // Which side of a comparison may come from scans after the build side: none, the probe, or the
  // build side's own.
  enum class Search : std::uint8_t { direct, ahead, nested };

  std::vector<JoinKey> keys_of_all_conditions() {
    std::vector<JoinKey> keys;
    before_.clear();
    for (const ir::Operator& op : after_) {
      if (std::optional<JoinKey> key = key_of(op)) keys.push_back(std::move(*key));
      before_.push_back(&op);
    }
    return keys;
  }

  std::optional<JoinKey> key_of(const ir::Operator& op) {
    const auto* select = op.as<ir::Select>();
    if (select == nullptr || !nest_.purity().is_pure(select->condition)) return std::nullopt;
    return key_of(select->condition);
  }

  // One that holds if the operators, and then the result, give anything.
  std::optional<JoinKey> key_of_plan(std::span<const ir::Operator> plan, const ir::Expr* result) {
    const std::size_t outer = before_.size();
    std::optional<JoinKey> key;
    auto op = plan.begin();
    for (; !key && op != plan.end() && !ir::sees_whole_stream(*op); ++op) {
      const auto* scan = op->as<ir::For>();
      key = scan != nullptr && !scan->allowing_empty ? key_of_items(scan->input) : key_of(*op);
      before_.push_back(&*op);
    }
    if (!key && op == plan.end() && result != nullptr) key = key_of_items(*result);
    before_.resize(outer);
    return key;
  }

  // One that holds if there are any.
  std::optional<JoinKey> key_of_items(const ir::Expr& items) {
    if (const ir::Expr* source = source_of_items(items)) return key_of_items(*source);
    if (const ir::Expr* value = value_of(items)) return key_of_items(*value);
    const auto* loop = items.as<ir::Loop>();
    const auto is_total = [](const ir::Operator& op) {
      return op.is<ir::Group>() && op.as<ir::Group>()->keys.empty();
    };
    if (loop == nullptr || std::any_of(loop->plan.begin(), loop->plan.end(), is_total))
      return std::nullopt;
    return key_of_plan(loop->plan, &loop->result);
  }

  // If it reads the variable of a Let after the build side.
  const ir::Expr* value_of(const ir::Expr& expr) const {
    const auto* read = expr.as<ir::Read>();
    if (read == nullptr) return nullptr;
    for (const ir::Operator* op : before_) {
      const auto* let = op->as<ir::Let>();
      if (let != nullptr && let->variable == read->variable && nest_.purity().is_pure(*op))
        return &let->value;
    }
    return nullptr;
  }

  std::optional<JoinKey> key_of(const ir::Expr& condition) {
    if (const std::optional<Comparison> comparison = as_comparison(condition))
      return key_of(*comparison);
    if (const std::optional<Comparison> comparison = as_same_term(condition, scan_))
      return key_of(*comparison);
    if (const ir::Expr* value = value_of(condition)) return key_of(*value);
    if (const auto* convert = condition.as<ir::Convert>();
        convert != nullptr && convert->type.item.type == Type::boolean &&
        ir::shape_of(convert->input, nest_.program()).type == Type::boolean) {
      return key_of(convert->input);
    }
    const auto* logical = condition.as<ir::Logical>();
    if (logical == nullptr && search_ == Search::nested) {
      const auto* measure = condition.as<ir::Measure>();
      const bool is_exists = measure != nullptr && measure->kind == ir::Measure::Kind::exists;
      return key_of_items(is_exists ? measure->input : condition);
    }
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
    if (search_ != Search::direct || !comparison || !comparison->kind ||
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
      std::optional<ir::Expr> own =
          search_ == Search::nested ? with_own_scans(*each.left) : with_lets(*each.left);
      std::optional<ir::Expr> probe =
          search_ == Search::ahead ? with_scans(*each.right) : with_lets(*each.right);
      if (!own || !probe || ir::intersect(ir::free_variables(*probe), build_.bound)) continue;
      const ir::Variables read = ir::free_variables(*own);
      if (!ir::intersect(read, build_.bound) || !build_.can_read(read, nest_)) continue;
      JoinKey key{each.kind, each.comparator, std::move(*own), std::move(*probe), each.collation};
      if (search_ == Search::direct) return key;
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
    for (const ir::Operator* op : std::views::reverse(before_)) {
      if (!ir::intersect(needed, ir::bound_variables(*op))) continue;
      if (!nest_.purity().is_pure(*op)) return std::nullopt;
      needed.merge(ir::free_variables(*op));
      plan.insert(plan.begin(), *op);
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

  // All the values that an operand may have for one tuple of the build side. Leaving out the
  // operators that need the outer tuple can only add to them.
  std::optional<ir::Expr> with_own_scans(const ir::Expr& operand) {
    BuildSide wider = build_;
    ir::Variables unknown;
    ir::Plan plan;
    for (const ir::Operator* op : before_) {
      const ir::Variables read = ir::free_variables(*op);
      const bool unnests = op->is<ir::For>() && ir::intersect(read, wider.bound);
      const bool is_own = (unnests || op->is<ir::Let, ir::Select>()) &&
                          !ir::intersect(read, unknown) && wider.can_read(read, nest_) &&
                          nest_.purity().is_pure(*op) && !may_be_endless(*op);
      if (is_own) plan.push_back(*op);
      (is_own ? wider.bound : unknown).merge(ir::bound_variables(*op));
    }
    const ir::Variables read = ir::free_variables(operand);
    if (ir::intersect(read, unknown) || !ir::intersect(read, wider.bound)) return std::nullopt;
    return copy_of(std::move(plan), operand);
  }

  ir::Expr copy_of(ir::Plan plan, const ir::Expr& operand) {
    ir::Expr copy =
        plan.empty() ? operand : ir::Expr(operand.span(), ir::Loop{std::move(plan), operand});
    ir::rename_definitions(copy, nest_.program());
    return copy;
  }

  const BuildSide& build_;
  const ir::Operator& scan_;  // Its first operator.
  LoopNest& nest_;
  std::span<const ir::Operator> after_;
  // Those between the build side and the condition in hand.
  std::vector<const ir::Operator*> before_;
  Search search_ = Search::direct;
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

std::vector<ir::HashJoin::Key> find_nested_keys(const BuildSide& build, const ir::Plan& plan,
                                                const ir::Expr* result, LoopNest& nest) {
  std::vector<JoinKey> keys;
  if (std::optional<JoinKey> key = KeyFinder(build, plan, nest).find_nested(plan, result))
    keys.push_back(std::move(*key));
  return keys;
}

}  // namespace xsparql::optimizer
