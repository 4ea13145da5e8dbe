#include "runtime/ir/paths.hpp"

#include <algorithm>

namespace xsparql::ir {

bool is_call_of(const Expr& expr, std::initializer_list<std::string_view> names) {
  const auto* call = expr.as<CallBuiltin>();
  return call != nullptr &&
         std::count(names.begin(), names.end(), call->function->declaration.name) != 0;
}

bool can_see_any_node(const Expr& expr) {
  return expr.is<FindFunction>() ||
         is_call_of(expr, {"fn:id", "fn:idref", "fn:element-with-id", "fn:path", "fn:generate-id"});
}

bool descends_to_elements(const Step& step) {
  return (step.axis == Axis::child || step.axis == Axis::descendant) &&
         step.test.kind == NodeKind::element;
}

bool goes_item_by_item(const Loop& loop) {
  const auto* scan = loop.plan.empty() ? nullptr : loop.plan.front().as<For>();
  return scan != nullptr && !scan->position && !scan->allowing_empty &&
         std::none_of(loop.plan.begin(), loop.plan.end(), sees_whole_stream);
}

}  // namespace xsparql::ir
