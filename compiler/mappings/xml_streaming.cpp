#include "compiler/mappings/xml_streaming.hpp"

#include <algorithm>

namespace xsparql::mappings {
namespace {

bool is_call_of(const ir::Expr& expr, std::initializer_list<std::string_view> names) {
  const auto* call = expr.as<ir::CallBuiltin>();
  return call != nullptr &&
         std::count(names.begin(), names.end(), call->function->declaration.name) != 0;
}

// What an expression is applied to item by item, if it is.
const ir::Expr* mapped_input(const ir::Expr& expr) {
  if (const auto* step = expr.as<ir::Step>()) return &step->input;
  if (const auto* sort = expr.as<ir::DocumentOrder>()) return &sort->input;
  if (is_call_of(expr, {"op:nodes", "op:root"}))
    return expr.as<ir::CallBuiltin>()->arguments.data();
  const auto* loop = expr.as<ir::Loop>();
  const auto* scan =
      loop == nullptr || loop->plan.empty() ? nullptr : loop->plan.front().as<ir::For>();
  if (scan == nullptr || scan->position || scan->allowing_empty ||
      std::any_of(loop->plan.begin(), loop->plan.end(), ir::sees_whole_stream)) {
    return nullptr;
  }
  return &scan->input;
}

// Counts the places where expressions go beyond a subtree.
class OutwardSteps {
 public:
  void see(const ir::Expr& expr) {
    if (is_call_of(expr, {"op:root", "fn:root", "fn:id", "fn:idref", "fn:element-with-id",
                          "fn:path", "fn:generate-id"}) ||
        expr.is<ir::FindFunction, ir::CallFunction>()) {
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
      } else if (!input->is<ir::DocumentOrder>() && !is_call_of(*input, {"op:nodes"})) {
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
  const bool starts_at_root = chain.size() > 1 && is_call_of(*chain[1], {"op:root"});
  for (const ir::Expr* each : std::span(chain).subspan(starts_at_root ? 2 : 1)) {
    const auto* step = each->as<ir::Step>();
    if (step == nullptr || (step->axis != Axis::child && step->axis != Axis::descendant) ||
        step->test.kind != NodeKind::element) {
      break;
    }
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
