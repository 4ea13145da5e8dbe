#include "runtime/execution/comparison.hpp"
#include "runtime/execution/operand.hpp"
#include "runtime/functions/syntax/casting.hpp"
#include "runtime/model/arithmetic.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/term.hpp"

// Comparisons, arithmetic and the operators on types.
namespace xsparql::execution {
namespace {

// The operand's one value, with terms left as they are.
Item operand_value(const Evaluator& operand, Frame& frame, std::string_view role) {
  Sequence value = operand.evaluate(frame);
  if (value.is_single() && is_atomic(value.first().type())) return std::move(value).take_first();
  return located(operand.span(), [&] { return single_value(value, role); });
}

struct Operands {
  template <class Form>
  Operands(const Form& form, Builder& builder)
      : left(builder.build(form.left)), right(builder.build(form.right)) {}

  EvaluatorPtr left;
  EvaluatorPtr right;
};

class ValueComparison final : public Evaluator {
 public:
  ValueComparison(const ir::Compare& compare, Builder& builder)
      : compare_(compare), operands_(compare, builder) {}

  Sequence evaluate(Frame& frame) const override {
    constexpr std::string_view role = "an operand of a value comparison";
    const Item left = operand_value(*operands_.left, frame, role);
    const Item right = operand_value(*operands_.right, frame, role);
    if (left.is_absent() || right.is_absent()) return {};
    return Item::boolean(located(span(), [&] {
      return compare_values(left, compare_.comparator, right, *compare_.statics);
    }));
  }

 private:
  const ir::Compare& compare_;
  Operands operands_;
};

class GeneralComparison final : public Predicate {
 public:
  GeneralComparison(const ir::Compare& compare, Builder& builder)
      : compare_(compare),
        holds_left_(compare.right.is<ir::Range>()),
        equates_bytes_(compare.comparator == Comparator::equal &&
                       compare.statics->collation == nullptr),
        held_(holds_left_ ? compare.left : compare.right, builder),
        streamed_(builder.build(holds_left_ ? compare.right : compare.left)) {}

  // One operand is held and the other streamed, so that a long range need not be built.
  bool test(Frame& frame) const override {
    const Lent items = held_.evaluate(frame);
    const bool is_text = equates_bytes_ && items->is_single() && compares_as_text(items->first());
    const Lent held(is_text ? &*items : nullptr,
                    [&] { return located(span(), [&] { return atomize_keeping_terms(*items); }); });
    return streamed_->for_each(frame, [&](const Item& item) {
      frame.context.check_interrupt();
      const bool holds = is_text && compares_as_text(item)
                             ? item.text() == held->first().text()
                             : located(span(), [&] { return holds_for_any(item, *held); });
      return holds ? Flow::stop : Flow::more;
    }) == Flow::stop;
  }

 private:
  bool holds_for_any(const Item& item, const Sequence& held) const {
    const Sequence values =
        item.type() == Type::node ? atomize_item(item) : atomize_keeping_terms(item);
    for (const Item& value : values) {
      for (const Item& other : held) {
        if (compare_general(holds_left_ ? other : value, compare_.comparator,
                            holds_left_ ? value : other, *compare_.statics)) {
          return true;
        }
      }
    }
    return false;
  }

  const ir::Compare& compare_;
  bool holds_left_;
  bool equates_bytes_;
  Operand held_;
  EvaluatorPtr streamed_;
};

class TermComparison final : public Predicate {
 public:
  TermComparison(const ir::Compare& compare, Builder& builder)
      : operands_(compare, builder), if_unbound_(compare.kind == ir::Compare::Kind::compatible) {}

  bool test(Frame& frame) const override {
    const Sequence left = operands_.left->evaluate(frame);
    const Sequence right = operands_.right->evaluate(frame);
    return left.empty() || right.empty() ? if_unbound_ : same_binding(left.first(), right.first());
  }

 private:
  Operands operands_;
  bool if_unbound_;
};

class Calculation final : public Evaluator {
 public:
  Calculation(const ir::Calculate& calculate, Builder& builder)
      : operation_(calculate.operation), operands_(calculate, builder) {}

  Sequence evaluate(Frame& frame) const override {
    constexpr std::string_view role = "an operand of arithmetic";
    const Item left = operand_value(*operands_.left, frame, role);
    const Item right = operand_value(*operands_.right, frame, role);
    if (left.is_absent() || right.is_absent()) return {};
    return located(span(), [&] {
      if (is_atomic(left.type()) && is_atomic(right.type()))
        return calculate(left, operation_, right);
      return calculate(atomize_item(left), operation_, atomize_item(right));
    });
  }

 private:
  Arithmetic operation_;
  Operands operands_;
};

class Conversion final : public Evaluator {
 public:
  Conversion(const ir::Convert& convert, Builder& builder)
      : convert_(convert), input_(builder.build(convert.input)) {}

  Sequence evaluate(Frame& frame) const override {
    Sequence value = input_->evaluate(frame);
    located(span(), [&] {
      if (convert_.exact) {
        require_type(value, convert_.type, convert_.role);
      } else {
        coerce(value, convert_.type, convert_.role, convert_.reading);
      }
    });
    return value;
  }

 private:
  const ir::Convert& convert_;
  EvaluatorPtr input_;
};

class TypeTest final : public Predicate {
 public:
  TypeTest(const ir::InstanceOf& test, Builder& builder)
      : type_(test.type), input_(builder.build(test.input)) {}
  bool test(Frame& frame) const override { return type_.matches(input_->evaluate(frame)); }

 private:
  const SequenceType& type_;
  EvaluatorPtr input_;
};

class CastValue final : public Evaluator {
 public:
  CastValue(const ir::Cast& cast, Builder& builder)
      : cast_(cast), input_(builder.build(cast.input)) {}

  Sequence evaluate(Frame& frame) const override {
    const Item value = operand_value(*input_, frame, "the operand of a cast");
    if (!value.is_absent()) {
      return located(span(),
                     [&] { return cast_item(value, cast_.type, cast_.statics->namespaces); });
    }
    if (cast_.allows_empty) return {};
    throw Error("XPTY0004", "cannot cast an empty sequence to {}", type_name(cast_.type))
        .at(span());
  }

 private:
  const ir::Cast& cast_;
  EvaluatorPtr input_;
};

class CastTest final : public Predicate {
 public:
  CastTest(const ir::Cast& cast, Builder& builder)
      : cast_(cast), input_(builder.build(cast.input)) {}

  bool test(Frame& frame) const override {
    const Sequence items = input_->evaluate(frame);
    const Sequence values = located(span(), [&] { return atomize_keeping_terms(items); });
    if (values.empty()) return cast_.allows_empty;
    return values.is_single() && is_castable(values.first(), cast_.type, cast_.statics->namespaces);
  }

 private:
  const ir::Cast& cast_;
  EvaluatorPtr input_;
};

}  // namespace

EvaluatorPtr build_node(const ir::Compare& compare, Builder& builder) {
  switch (compare.kind) {
    case ir::Compare::Kind::value: return std::make_unique<ValueComparison>(compare, builder);
    case ir::Compare::Kind::general: return std::make_unique<GeneralComparison>(compare, builder);
    default: return std::make_unique<TermComparison>(compare, builder);
  }
}

EvaluatorPtr build_node(const ir::Calculate& calculate, Builder& builder) {
  return std::make_unique<Calculation>(calculate, builder);
}

EvaluatorPtr build_node(const ir::Convert& convert, Builder& builder) {
  return std::make_unique<Conversion>(convert, builder);
}

EvaluatorPtr build_node(const ir::InstanceOf& test, Builder& builder) {
  return std::make_unique<TypeTest>(test, builder);
}

EvaluatorPtr build_node(const ir::Cast& cast, Builder& builder) {
  if (cast.only_tests) return std::make_unique<CastTest>(cast, builder);
  return std::make_unique<CastValue>(cast, builder);
}

}  // namespace xsparql::execution
