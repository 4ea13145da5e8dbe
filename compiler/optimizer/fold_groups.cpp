#include <map>

#include "compiler/optimizer/effects.hpp"
#include "compiler/optimizer/internal_call.hpp"
#include "compiler/optimizer/passes.hpp"
#include "runtime/ir/paths.hpp"

namespace xsparql::optimizer {
namespace {

// A variable that holds a value for each tuple of a group.
struct Collected {
  ir::Group* group;
  ir::Expr value;
  // How its nodes lie, if each tuple has one.
  ir::Shape::Order order;
};

ir::Shape::Order order_of_tuples(std::span<const ir::Operator> before, const ir::Expr& value,
                                 const ir::Program& program) {
  const auto* read = value.as<ir::Read>();
  ir::Shape::Order order = ir::Shape::Order::unknown;
  std::size_t scans = 0;
  for (const ir::Operator& op : before) {
    if (op.is<ir::Let, ir::Select, ir::Ordinal, ir::Slice>()) continue;
    ++scans;
    const auto* scan = op.as<ir::For>();
    if (scan != nullptr && read != nullptr && scan->item == read->variable)
      order = ir::shape_of(scan->input, program).order;
  }
  return scans == 1 ? order : ir::Shape::Order::unknown;
}

class GroupFolder {
 public:
  explicit GroupFolder(ir::Program& program) : program_(program), purity_(program) {
    ir::edit_plans(program, [&](ir::Plan& plan) {
      for (std::size_t i = 0; i < plan.size(); ++i) {
        auto* group = plan[i].as<ir::Group>();
        if (group == nullptr || group->rules != ir::KeyRules::values) continue;
        for (const ir::Group::Aggregate& each : group->aggregates) {
          const auto order = order_of_tuples(std::span(plan).first(i), each.value, program);
          collected_.try_emplace(each.variable, Collected{group, each.value, order});
        }
      }
    });
  }

  void fold(ir::Expr& expr) {
    using Kind = ir::Measure::Kind;
    auto* measure = expr.as<ir::Measure>();
    if (collected_.empty() || measure == nullptr || measure->kind == Kind::first) return;
    // `exists` stops at the first item, and so would not meet an error in the others.
    if (measure->kind == Kind::exists && !measure->input.is<ir::Read>()) return;
    const ir::Variables inputs = ir::free_variables(measure->input);
    const auto found = inputs.size() == 1 ? collected_.find(*inputs.begin()) : collected_.end();
    if (found == collected_.end() || !purity_.is_pure(measure->input)) return;
    const Collected& collected = found->second;
    // The order of the items shows in the rounding of a sum.
    const bool keeps_order =
        collected.order >=
        (measure->kind <= Kind::count ? ir::Shape::Order::sorted : ir::Shape::Order::disjoint);
    ir::Expr* read = spread_over(measure->input, found->first, keeps_order);
    if (read == nullptr) return;
    *read = collected.value;

    constexpr std::array<std::string_view, 7> names{"fn:count", "fn:count", "",      "fn:sum",
                                                    "fn:avg",   "fn:min",   "fn:max"};
    const std::string_view name = names.at(static_cast<std::size_t>(measure->kind));
    const ir::Variable result = program_.add_variable(std::string(name.substr(name.find(':') + 1)));
    collected.group->aggregates.push_back({.function = standard_library().find_aggregate(name),
                                           .value = std::move(measure->input),
                                           .variable = result});
    const SourceSpan span = expr.span();
    const bool asks_for_any = measure->kind == Kind::exists;
    expr = internal_call(measure->kind <= Kind::count ? "op:folded-count" : "op:folded", span,
                         {{span, ir::Read{result}}});
    if (asks_for_any) expr = ir::Expr(span, ir::Logical{ir::Logical::Kind::all, {expr}});
  }

 private:
  // If the expression gives for a whole group what it gives for its tuples, one after the other:
  // the one place where it reads the variable.
  static ir::Expr* spread_over(ir::Expr& expr, ir::Variable variable, bool keeps_order) {
    if (expr.is<ir::Read>()) return &expr;
    if (auto* step = expr.as<ir::Step>()) return spread_over(step->input, variable, keeps_order);
    if (auto* sort = expr.as<ir::DocumentOrder>())
      return keeps_order ? start_of_child_steps(sort->input) : nullptr;
    if (ir::is_call_of(expr, {"fn:data", "op:nodes"}))
      return spread_over(expr.as<ir::CallBuiltin>()->arguments.front(), variable, keeps_order);
    auto* loop = expr.as<ir::Loop>();
    if (loop == nullptr || !ir::goes_item_by_item(*loop) ||
        ir::free_variables(std::span(loop->plan).subspan(1)).contains(variable) ||
        ir::free_variables(loop->result).contains(variable)) {
      return nullptr;
    }
    return spread_over(loop->plan.front().as<ir::For>()->input, variable, keeps_order);
  }

  // Such steps never reach one node from two others.
  static ir::Expr* start_of_child_steps(ir::Expr& expr) {
    if (expr.is<ir::Read>()) return &expr;
    if (auto* sort = expr.as<ir::DocumentOrder>()) return start_of_child_steps(sort->input);
    if (ir::is_call_of(expr, {"op:nodes"}))
      return start_of_child_steps(expr.as<ir::CallBuiltin>()->arguments.front());
    auto* step = expr.as<ir::Step>();
    return step != nullptr && (step->axis == Axis::child || step->axis == Axis::attribute)
               ? start_of_child_steps(step->input)
               : nullptr;
  }

  ir::Program& program_;
  Purity purity_;
  std::map<ir::Variable, Collected> collected_;
};

}  // namespace

// A count, sum, average or extreme over a variable of `group by` is computed as the tuples come.
// If nothing else reads the variable, the groups are then not held.
void fold_groups(ir::Program& program) {
  GroupFolder folder(program);
  ir::edit_exprs(program, [&](ir::Expr& expr) { folder.fold(expr); });
  const std::vector<bool> is_read = ir::find_read_variables(program);
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (ir::Operator& op : plan) {
      auto* group = op.as<ir::Group>();
      if (group == nullptr) continue;
      std::erase_if(group->aggregates, [&](const ir::Group::Aggregate& each) {
        return !is_read[static_cast<std::size_t>(each.variable)];
      });
    }
  });
}

}  // namespace xsparql::optimizer
