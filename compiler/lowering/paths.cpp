#include <algorithm>

#include "compiler/analysis/names.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"

// Paths, predicates and `!`. Each is a loop whose variable is the context item, so the optimizer
// sees `$items[@id = $x]` as it sees a `for` with a `where`.
namespace xsparql::lowering {
namespace {

// An expression, and the parts of its focus that it uses.
struct Focused {
  FocusVariables focus;
  ir::Expr expr;
};

Focused lower_focused(const ast::Expr& expr, Type item_type, Lowerer& lowerer) {
  FocusVariables focus{.item_shape = ir::Shape::one(item_type)};
  const Override focused(lowerer.here().focus, &focus);
  ir::Expr lowered = lowerer.lower(expr);
  return {focus, std::move(lowered)};
}

// Holds the input in a variable if its size is wanted, and returns what now gives it.
ir::Expr bind_size(ir::Plan& plan, ir::Expr input, const FocusVariables& focus, Lowerer& lowerer) {
  if (!focus.size) return input;
  const SourceSpan span = input.span();
  const ir::Variable items = lowerer.add_let(plan, "items", std::move(input));
  plan.emplace_back(span,
                    ir::Let{measure(ir::Measure::Kind::count, read(span, items)), *focus.size});
  return read(span, items);
}

bool may_be_number(const ir::Expr& expr, const Lowerer& lowerer) {
  const Type type = lowerer.shape(expr).type;
  return type != Type::boolean && type != Type::node && !is_textual(type);
}

bool is_positional(const Focused& predicate, const Lowerer& lowerer) {
  return predicate.focus.position || predicate.focus.size || may_be_number(predicate.expr, lowerer);
}

bool is_one(const ir::Expr& expr) {
  const auto* number = expr.as<ir::Constant>();
  return number != nullptr && number->value.is_identical(Item::integer(1));
}

ir::Expr apply_predicate(ir::Expr input, Focused predicate, Lowerer& lowerer) {
  FocusVariables& focus = predicate.focus;
  const SourceSpan span = predicate.expr.span();
  if (is_one(predicate.expr)) return measure(ir::Measure::Kind::first, std::move(input));
  ir::Plan plan;
  const bool is_number = may_be_number(predicate.expr, lowerer);
  const bool is_simple = predicate.expr.is<ir::Constant, ir::Read, ir::Calculate>();
  if (is_number && is_simple && !focus.item && !focus.position) {
    ir::Expr items = bind_size(plan, std::move(input), focus, lowerer);
    return loop(span, std::move(plan),
                lowerer.call("op:filter", span, std::move(items), std::move(predicate.expr)));
  }
  if (is_number) {
    const Override focused(lowerer.here().focus, &focus);
    predicate.expr = lowerer.call("op:predicate", span, std::move(predicate.expr),
                                  lowerer.context_position(span));
  }
  const ir::Variable item = bind_focus(plan, std::move(input), focus, lowerer);
  add_select(plan, std::move(predicate.expr));
  return loop(span, std::move(plan), read(span, item));
}

// `following-sibling::a[$n]` walks no further than to the node that it wants.
ir::Expr apply_axis_predicate(ir::Expr nodes, Focused predicate, Lowerer& lowerer) {
  FocusVariables& focus = predicate.focus;
  const ir::Shape shape = lowerer.shape(predicate.expr);
  const bool is_index = is_numeric(shape.type) && shape.occurrence == Occurrence::one &&
                        predicate.expr.is<ir::Constant, ir::Read, ir::Calculate>() && !focus.item &&
                        !focus.position && !focus.size;
  if (!is_index || is_one(predicate.expr)) {
    return apply_predicate(std::move(nodes), std::move(predicate), lowerer);
  }
  focus.position = lowerer.add_variable("position", ir::Shape::one(Type::integer));
  return measure(ir::Measure::Kind::first,
                 apply_predicate(std::move(nodes), std::move(predicate), lowerer));
}

ir::Expr in_document_order(ir::Expr nodes, const Lowerer& lowerer) {
  const ir::Shape shape = lowerer.shape(nodes);
  if (shape.is_sorted() || is_atomic(shape.type)) return nodes;
  return {nodes.span(), ir::DocumentOrder{std::move(nodes)}};
}

// A step with its names resolved and its predicates lowered, to be applied to an input.
class AxisStep {
 public:
  AxisStep(const ast::StepExpr& step, SourceSpan span, Lowerer& lowerer)
      : axis_(step.axis), span_(span), lowerer_(lowerer) {
    if (const auto* name = std::get_if<ast::NameTest>(&step.test)) {
      const NodeKind kind = axis_ == Axis::attribute ? NodeKind::attribute : NodeKind::element;
      test_ = analysis::resolve_name_test(*name, kind, lowerer.statics());
    } else {
      test_ = analysis::resolve_type(std::get<ast::ItemType>(step.test), lowerer.statics()).node;
    }
    for (const ast::Expr& predicate : step.predicates) {
      predicates_.push_back(lower_focused(predicate, Type::node, lowerer));
    }
  }

  ir::Expr from_focus() && {
    ir::Expr nodes = walk(focus_item());
    nodes.as<ir::Step>()->from_focus = true;
    return in_document_order(filter(std::move(nodes)), lowerer_);
  }

  ir::Expr from(ir::Expr input) && {
    if (std::none_of(predicates_.begin(), predicates_.end(), [&](const Focused& predicate) {
          return is_positional(predicate, lowerer_);
        })) {
      // Such predicates cannot tell from which node a node was reached.
      return filter(in_document_order(walk(fuse_descendants(std::move(input))), lowerer_));
    }
    ir::Plan plan;
    const ir::Variable origin = lowerer_.add_for(plan, ".", std::move(input));
    return in_document_order(loop(span_, std::move(plan), filter(walk(read(span_, origin)))),
                             lowerer_);
  }

 private:
  // Where there is no context item, `name` is likely the $name of a SQL or SPARQL clause.
  ir::Expr focus_item() const {
    ir::Expr item = lowerer_.context_item(span_);
    const FocusVariables::Kind focus = lowerer_.here().focus->kind;
    if (focus == FocusVariables::Kind::local || axis_ != Axis::child || !test_.tests_local)
      return item;
    const analysis::Scope::Entry* meant = lowerer_.scope().find(Name({}, test_.name.local()));
    if (meant == nullptr || meant->kind == analysis::Scope::Kind::value) return item;
    if (focus == FocusVariables::Kind::global &&
        lowerer_.program().globals[ir::Program::context_item].value) {
      return item;
    }
    return lowerer_.on_error(std::move(item),
                             lowerer_.raise(span_, "XPDY0002", "there is no context item here",
                                            fmt::format("did you mean ${}?", test_.name.local())));
  }

  ir::Expr walk(ir::Expr input) const {
    const bool may_be_cell = lowerer_.module().dialect == syntax::Dialect::xsparql &&
                             axis_ == Axis::child && test_.tests_local &&
                             test_.kind == NodeKind::element;
    return {
        span_,
        ir::Step{
            .input = std::move(input), .axis = axis_, .test = test_, .selects_cells = may_be_cell}};
  }

  // `a//b` is `a/descendant::b`.
  ir::Expr fuse_descendants(ir::Expr input) {
    auto* sort = input.as<ir::DocumentOrder>();
    auto* step = (sort == nullptr ? input : sort->input).as<ir::Step>();
    if (axis_ != Axis::child || step == nullptr || step->axis != Axis::descendant_or_self ||
        step->test.kind) {
      return input;
    }
    axis_ = Axis::descendant;
    return std::move(step->input);
  }

  ir::Expr filter(ir::Expr nodes) {
    for (Focused& predicate : predicates_)
      nodes = apply_axis_predicate(std::move(nodes), std::move(predicate), lowerer_);
    return nodes;
  }

  Axis axis_;
  NodeTest test_;
  std::vector<Focused> predicates_;
  SourceSpan span_;
  Lowerer& lowerer_;
};

ir::Expr require_nodes(ir::Expr input, const Lowerer& lowerer) {
  if (lowerer.shape(input).type == Type::node) return input;
  const SourceSpan span = input.span();
  return lowerer.call("op:nodes", span, std::move(input));
}

ir::Expr map_over(ir::Expr input, const ast::Expr& body, SourceSpan span, Lowerer& lowerer) {
  Focused result = lower_focused(body, lowerer.shape(input).type, lowerer);
  ir::Plan plan;
  bind_focus(plan, std::move(input), result.focus, lowerer);
  return loop(span, std::move(plan), std::move(result.expr));
}

}  // namespace

ir::Variable bind_focus(ir::Plan& plan, ir::Expr input, const FocusVariables& focus,
                        Lowerer& lowerer) {
  const SourceSpan span = input.span();
  const ir::Variable item = focus.item ? *focus.item : lowerer.add_variable(".", focus.item_shape);
  ir::Expr items = bind_size(plan, std::move(input), focus, lowerer);
  plan.emplace_back(span, ir::For{std::move(items), item, focus.position});
  return item;
}

ir::Expr lower_form(const ast::RootExpr&, SourceSpan span, Lowerer& lowerer) {
  return lowerer.call("op:root", span, lowerer.context_item(span));
}

ir::Expr lower_form(const ast::StepExpr& step, SourceSpan span, Lowerer& lowerer) {
  return AxisStep(step, span, lowerer).from_focus();
}

ir::Expr lower_form(const ast::FilterExpr& filter, SourceSpan, Lowerer& lowerer) {
  ir::Expr input = lowerer.lower(filter.input);
  Focused predicate = lower_focused(filter.predicate, lowerer.shape(input).type, lowerer);
  return apply_predicate(std::move(input), std::move(predicate), lowerer);
}

ir::Expr lower_path(const ast::BinaryExpr& path, SourceSpan span, Lowerer& lowerer) {
  ir::Expr input = lowerer.lower(path.left);
  // Only a path's last step may give other values than nodes, so a mixture is this step's error.
  if (auto* sort = input.as<ir::DocumentOrder>(); sort != nullptr) {
    sort->input = require_nodes(std::move(sort->input), lowerer);
  }
  if (const auto* step = path.right.as<ast::StepExpr>()) {
    return AxisStep(*step, path.right.span(), lowerer).from(std::move(input));
  }
  input = require_nodes(std::move(input), lowerer);
  return in_document_order(map_over(std::move(input), path.right, span, lowerer), lowerer);
}

ir::Expr lower_simple_map(const ast::BinaryExpr& map, SourceSpan span, Lowerer& lowerer) {
  return map_over(lowerer.lower(map.left), map.right, span, lowerer);
}

}  // namespace xsparql::lowering
