#include "compiler/mappings/xml_streaming.hpp"

#include <algorithm>

#include "runtime/ir/paths.hpp"

namespace xsparql::mappings {
namespace {

// What an expression is applied to item by item, if it is.
const ir::Expr* mapped_input(const ir::Expr& expr) {
  if (const auto* step = expr.as<ir::Step>()) return &step->input;
  if (const auto* sort = expr.as<ir::DocumentOrder>()) return &sort->input;
  if (ir::is_call_of(expr, {"op:nodes", "op:root"}))
    return expr.as<ir::CallBuiltin>()->arguments.data();
  const auto* loop = expr.as<ir::Loop>();
  if (loop == nullptr || !ir::goes_item_by_item(*loop)) return nullptr;
  return &loop->plan.front().as<ir::For>()->input;
}

// Counts the places where expressions go beyond a subtree.
class OutwardSteps {
 public:
  void see(const ir::Expr& expr) {
    if (ir::is_call_of(expr, {"op:root", "fn:root"}) || ir::can_see_any_node(expr) ||
        expr.is<ir::CallFunction>()) {
      ++count_;
    }
    const auto* step = expr.as<ir::Step>();
    if (step == nullptr) return;
    if (step->axis > Axis::descendant_or_self) ++count_;
    if (step->axis != Axis::attribute) return;
    // Each part has copies of the ancestors, with their attributes.
    for (const ir::Expr* input = &step->input; input != nullptr; input = mapped_input(*input)) {
      const auto* up = input->as<ir::Step>();
      if (up != nullptr && (up->axis == Axis::parent || up->axis == Axis::ancestor)) {
        --count_;
      } else if (!input->is<ir::DocumentOrder>() && !ir::is_call_of(*input, {"op:nodes"})) {
        break;
      }
    }
  }
  int count() const { return count_; }

 private:
  int count_ = 0;
};

}  // namespace

std::optional<RecordCuts> find_record_cuts(const ir::Expr& iterator, ir::Variable document,
                                           const ir::Plan& values) {
  std::vector<const ir::Expr*> chain;
  for (const ir::Expr* each = &iterator; each != nullptr; each = mapped_input(*each))
    chain.insert(chain.begin(), each);
  const auto* start = chain.front()->as<ir::Read>();
  const auto goes_up = [](const ir::Expr* each) {
    const auto* step = each->as<ir::Step>();
    return step != nullptr && is_reverse(step->axis);
  };
  if (start == nullptr || start->variable != document ||
      std::any_of(chain.begin(), chain.end(), goes_up))
    return std::nullopt;

  Projection projection;
  std::size_t records = Projection::root;
  const bool starts_at_root = chain.size() > 1 && ir::is_call_of(*chain[1], {"op:root"});
  for (const ir::Expr* each : std::span(chain).subspan(starts_at_root ? 2 : 1)) {
    const auto* step = each->as<ir::Step>();
    if (step == nullptr || !ir::descends_to_elements(*step)) break;
    records = projection.step(records, step->axis, step->test);
  }

  OutwardSteps outward;
  std::size_t document_reads = 0;
  const auto see = [&](const ir::Expr& expr) {
    outward.see(expr);
    const auto* read = expr.as<ir::Read>();
    document_reads += read != nullptr && read->variable == document ? 1 : 0;
  };
  ir::for_each_node(iterator, {.expr = see});
  for (const ir::Operator& value : values) ir::for_each_node(value, {.expr = see});
  if (records == Projection::root || document_reads != 1 ||
      outward.count() != (starts_at_root ? 1 : 0))
    return std::nullopt;

  projection.paths[records].keeps_all = true;
  const std::size_t all = projection.step(Projection::root, Axis::descendant, {});
  projection.step(all, Axis::attribute, {.kind = NodeKind::attribute});
  return RecordCuts{std::make_shared<const Projection>(std::move(projection)), records};
}

}  // namespace xsparql::mappings
