#include "runtime/execution/builder.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/functions/syntax/document_order.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"

namespace xsparql::execution {
namespace {

class AxisStep final : public Evaluator {
 public:
  AxisStep(const ir::Step& step, Builder& builder)
      : step_(step), input_(builder.build(step.input)) {}

  Sequence evaluate(Frame& frame) const override { return collect(frame); }
  bool test(Frame& frame) const override {
    return for_each(frame, [](const Item&) { return Flow::stop; }) == Flow::stop;
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    return input_->for_each(frame, [&](const Item& item) {
      frame.context.check_interrupt();
      return step_from(item, receiver);
    });
  }

 private:
  Flow step_from(const Item& item, Receiver& receiver) const {
    if (item.type() != Type::node) throw_not_a_node(item);
    const Node origin(item);
    const NodeTest& test = step_.test;
    const bool is_row = step_.selects_cells && origin.name() == row_name_;
    return walk(origin, step_.axis, [&](Node node) {
      const bool matches = test.matches(node) || (is_row && is_cell_named(node, test.name));
      return matches ? receiver.item(node.item()) : Flow::more;
    });
  }

  [[noreturn]] void throw_not_a_node(const Item& item) const {
    throw Error(step_.from_focus ? "XPTY0020" : "XPTY0019",
                "a path step needs a node to start from, but has {}", describe(item))
        .at(span())
        .hint(is_callable(item.type()) ? "look into a map or an array with `?`" : "");
  }

  const ir::Step& step_;
  EvaluatorPtr input_;
  Name row_name_ = row_element_name();
};

class NodeSort final : public Evaluator {
 public:
  explicit NodeSort(EvaluatorPtr input) : input_(std::move(input)) {}

  Sequence evaluate(Frame& frame) const override {
    Sequence items = input_->evaluate(frame);
    const auto is_node = [](const Item& item) { return item.type() == Type::node; };
    if (std::all_of(items.begin(), items.end(), is_node))
      return in_document_order(std::move(items));
    if (std::none_of(items.begin(), items.end(), is_node)) return items;
    throw Error("XPTY0018", "the last step of a path gives both nodes and other values").at(span());
  }

 private:
  EvaluatorPtr input_;
};

}  // namespace

EvaluatorPtr build_node(const ir::Step& step, Builder& builder) {
  return std::make_unique<AxisStep>(step, builder);
}

EvaluatorPtr build_node(const ir::DocumentOrder& sort, Builder& builder) {
  return std::make_unique<NodeSort>(builder.build(sort.input));
}

}  // namespace xsparql::execution
