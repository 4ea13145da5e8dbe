#include "runtime/execution/evaluator.hpp"

#include "runtime/model/atomize.hpp"

namespace xsparql::execution {

bool Evaluator::test(Frame& frame) const {
  const Sequence value = evaluate(frame);
  return located(span_, [&] { return effective_boolean_value(value); });
}

Sequence Evaluator::collect(Frame& frame) const {
  Sequence items;
  for_each(frame, [&](const Item& item) {
    items.push_back(item);
    return Flow::more;
  });
  return items;
}

}  // namespace xsparql::execution
