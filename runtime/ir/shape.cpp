#include "runtime/ir/shape.hpp"

#include "runtime/ir/program.hpp"

namespace xsparql::ir {
namespace {

Occurrence occurrence_from(bool may_be_empty, bool may_be_many) {
  if (may_be_many) return may_be_empty ? Occurrence::any : Occurrence::some;
  return may_be_empty ? Occurrence::optional : Occurrence::one;
}

// The shape of a value that has one or the other.
Shape either(const Shape& a, const Shape& b) {
  const bool many = !a.is_at_most_one() || !b.is_at_most_one();
  Type type = a.type == b.type ? a.type : Type::none;
  if (a.occurrence == Occurrence::none) type = b.type;
  if (b.occurrence == Occurrence::none) type = a.type;
  return {type, occurrence_from(a.may_be_empty() || b.may_be_empty(), many)};
}

Shape::Order order_after(const Shape& input, Axis axis) {
  switch (axis) {
    case Axis::self: return input.order;
    case Axis::attribute: return input.is_sorted() ? Shape::Order::disjoint : Shape::Order::unknown;
    case Axis::child: return input.is_disjoint() ? Shape::Order::disjoint : Shape::Order::unknown;
    case Axis::descendant:
    case Axis::descendant_or_self:
      return input.is_disjoint() ? Shape::Order::sorted : Shape::Order::unknown;
    case Axis::following_sibling:
      return input.is_at_most_one() ? Shape::Order::disjoint : Shape::Order::unknown;
    case Axis::following:
      return input.is_at_most_one() ? Shape::Order::sorted : Shape::Order::unknown;
    default: return Shape::Order::unknown;
  }
}

class ShapeInference {
 public:
  explicit ShapeInference(const Program& program) : program_(program) {}

  Shape of(const Expr& expr) const { return expr.visit(*this); }

  template <class Form>
  Shape operator()(const Form&) const {
    return {};
  }
  Shape operator()(const Constant& constant) const {
    if (constant.value.empty()) return {.occurrence = Occurrence::none};
    if (!constant.value.is_single()) return {.occurrence = Occurrence::some};
    const Type type = constant.value.first().type();
    return Shape::one(is_term(type) ? Type::stored_term : type);
  }
  Shape operator()(const Read& read) const { return program_.info(read.variable).shape; }
  Shape operator()(const ReadGlobal& read) const { return program_.globals[read.index].shape; }
  Shape operator()(const Range&) const { return {.type = Type::integer}; }
  Shape operator()(const If& branch) const { return either(of(branch.then), of(branch.otherwise)); }
  Shape operator()(const Coalesce& coalesce) const {
    Shape shape{.occurrence = Occurrence::none};
    for (const Expr& operand : coalesce.operands) shape = either(shape, of(operand));
    return shape;
  }
  Shape operator()(const Logical& logical) const {
    return {Type::boolean, occurrence_from(logical.three_valued, false)};
  }
  Shape operator()(const Compare& compare) const {
    return {Type::boolean, occurrence_from(compare.kind == Compare::Kind::value, false)};
  }
  Shape operator()(const Calculate&) const { return {Type::any_atomic, Occurrence::optional}; }
  Shape operator()(const Step& step) const {
    const Shape input = of(step.input);
    const bool is_one_name = step.test.tests_local && step.test.tests_namespace;
    const bool gives_one = step.axis == Axis::self || step.axis == Axis::parent ||
                           (step.axis == Axis::attribute && is_one_name);
    return {Type::node, occurrence_from(true, !gives_one || !input.is_at_most_one()),
            order_after(input, step.axis)};
  }
  Shape operator()(const DocumentOrder& sort) const {
    Shape shape = of(sort.input);
    if (shape.type == Type::node) shape.order = std::max(shape.order, Shape::Order::sorted);
    return shape;
  }
  Shape operator()(const Loop& loop) const {
    Shape shape = of(loop.result);
    bool may_skip = shape.may_be_empty();
    const For* only_scan = nullptr;
    std::size_t scans = 0;
    for (const Operator& op : loop.plan) {
      may_skip = may_skip || !op.is<Let>();
      if (op.is<Let, Select, Slice>()) continue;
      only_scan = ++scans == 1 ? op.as<For>() : nullptr;
    }
    if (scans == 0)
      return {shape.type, occurrence_from(may_skip, !shape.is_at_most_one()), shape.order};
    // A filter keeps the order of its input.
    const Read* result = loop.result.as<Read>();
    if (only_scan == nullptr || result == nullptr || result->variable != only_scan->item) {
      return {.type = shape.type};
    }
    shape = of(only_scan->input);
    return {shape.type, occurrence_from(true, !shape.is_at_most_one()), shape.order};
  }
  Shape operator()(const Measure& measure) const {
    if (measure.kind == Measure::Kind::first) return {of(measure.input).type, Occurrence::optional};
    if (measure.kind > Measure::Kind::first)
      return {Type::any_atomic, occurrence_from(measure.kind != Measure::Kind::sum, false)};
    return Shape::one(measure.kind == Measure::Kind::count ? Type::integer : Type::boolean);
  }
  Shape operator()(const Once& once) const { return of(once.input); }
  Shape operator()(const Convert& convert) const {
    Shape shape = Shape::of(convert.type);
    // A term passes the check for an atomic type, and stays a term.
    if (convert.exact && is_atomic(shape.type)) shape.type = Type::none;
    return shape;
  }
  Shape operator()(const InstanceOf&) const { return Shape::one(Type::boolean); }
  Shape operator()(const Cast& cast) const {
    if (cast.only_tests) return Shape::one(Type::boolean);
    return {cast.type, occurrence_from(cast.allows_empty, false)};
  }
  Shape operator()(const CallBuiltin& call) const { return Shape::of(call.function->result); }
  Shape operator()(const CallFunction& call) const {
    return Shape::of(program_.functions[call.index].signature->result);
  }
  Shape operator()(const Lambda&) const { return Shape::one(Type::function); }
  Shape operator()(const NewNode& node) const {
    return {Type::node, occurrence_from(node.kind == NodeKind::text, false)};
  }
  Shape operator()(const NewGraph&) const { return Shape::one(Type::graph); }

 private:
  const Program& program_;
};

}  // namespace

Shape Shape::of(const SequenceType& declared) {
  // A map is a function too.
  const Type type = declared.item.type == Type::function ? Type::none : declared.item.type;
  return {type, declared.occurrence};
}

bool Shape::satisfies(const SequenceType& wanted) const {
  if (wanted.item.signature) return occurrence == Occurrence::none && wanted.allows_empty();
  return SequenceType::of(
             is_atomic(type) || type == Type::node || is_callable(type) ? type : Type::none,
             occurrence)
      .is_subtype_of(wanted);
}

Shape shape_of(const Expr& expr, const Program& program) {
  return ShapeInference(program).of(expr);
}

}  // namespace xsparql::ir
