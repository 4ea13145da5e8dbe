#include "runtime/execution/builder.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/functions/numbers/running_extreme.hpp"
#include "runtime/functions/numbers/running_total.hpp"
#include "runtime/model/arithmetic.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"

// Expressions that give or inspect a sequence without computing its items.
namespace xsparql::execution {
namespace {

class ConstantValue final : public Evaluator {
 public:
  explicit ConstantValue(const Sequence& value) : value_(value) {}
  Sequence evaluate(Frame&) const override { return value_; }
  Flow push(Frame&, Receiver& receiver) const override { return receiver.items(value_); }

 private:
  const Sequence& value_;
};

class SlotValue final : public Evaluator {
 public:
  explicit SlotValue(Slot slot) : slot_(slot) {}
  Sequence evaluate(Frame& frame) const override { return frame[slot_]; }
  Flow push(Frame& frame, Receiver& receiver) const override {
    return receiver.items(frame[slot_]);
  }

 private:
  Slot slot_;
};

class GlobalValue final : public Evaluator {
 public:
  explicit GlobalValue(std::size_t index) : index_(index) {}
  Sequence evaluate(Frame& frame) const override { return frame.run.global(index_, span()); }

 private:
  std::size_t index_;
};

class Concatenation final : public Evaluator {
 public:
  explicit Concatenation(Evaluators operands) : operands_(std::move(operands)) {}

  Sequence evaluate(Frame& frame) const override {
    Sequence items;
    for (const EvaluatorPtr& operand : operands_) items.append(operand->evaluate(frame));
    return items;
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    for (const EvaluatorPtr& operand : operands_) {
      if (operand->push(frame, receiver) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  Evaluators operands_;
};

class IntegerRange final : public Evaluator {
 public:
  IntegerRange(const ir::Range& range, Builder& builder)
      : first_(builder.build(range.first)), last_(builder.build(range.last)) {}

  Sequence evaluate(Frame& frame) const override {
    constexpr std::int64_t longest = 1'000'000'000;
    const auto [first, size] = bounds(frame);
    const std::int64_t count = to_int64_saturated(size);
    if (count > longest) {
      throw Error("XPDY0130", "a range of more than {} integers is too long to hold", longest)
          .at(span());
    }
    std::vector<Item> items;
    const Task task{"this range", span()};
    const Activity activity(&task);
    items.reserve(static_cast<std::size_t>(count));
    for (std::int64_t i = 0; i < count; ++i) {
      frame.context.check_interrupt();
      items.push_back(nth(first, i));
    }
    return Sequence(std::move(items));
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    const auto [first, size] = bounds(frame);
    for (std::int64_t i = 0, count = to_int64_saturated(size); i < count; ++i) {
      frame.context.check_interrupt();
      if (receiver.item(nth(first, i)) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }
  // The first integer, and how many there are.
  std::pair<Item, Item> bounds(Frame& frame) const {
    const Item first = first_->evaluate(frame).take_first();
    const Item last = last_->evaluate(frame).take_first();
    if (first.is_absent() || last.is_absent() || order_values(first, last, nullptr) > 0) {
      return {Item(), Item::integer(0)};
    }
    return {first, nth(calculate(last, Arithmetic::subtract, first), 1)};
  }

 private:
  static Item nth(const Item& first, std::int64_t offset) {
    std::int64_t sum = 0;
    if (!first.has_object() && !__builtin_add_overflow(first.word(), offset, &sum)) {
      return Item::integer(sum);
    }
    return calculate(first, Arithmetic::add, Item::integer(offset));
  }

  EvaluatorPtr first_;
  EvaluatorPtr last_;
};

class RangeSize final : public Evaluator {
 public:
  RangeSize(const ir::Range& range, Builder& builder) : range_(range, builder) {}
  Sequence evaluate(Frame& frame) const override { return range_.bounds(frame).second; }

 private:
  IntegerRange range_;
};

Item first_item(const Evaluator& input, Frame& frame) {
  Item first;
  input.for_each(frame, [&](const Item& item) {
    first = item;
    return Flow::stop;
  });
  return first;
}

class FirstItem final : public Evaluator {
 public:
  explicit FirstItem(EvaluatorPtr input) : input_(std::move(input)) {}
  Sequence evaluate(Frame& frame) const override { return first_item(*input_, frame); }

 private:
  EvaluatorPtr input_;
};

class AnyItem final : public Predicate {
 public:
  explicit AnyItem(EvaluatorPtr input) : input_(std::move(input)) {}
  bool test(Frame& frame) const override {
    return input_->for_each(frame, [](const Item&) { return Flow::stop; }) == Flow::stop;
  }

 private:
  EvaluatorPtr input_;
};

class ItemCount final : public Evaluator {
 public:
  ItemCount(const ir::Expr& input, Builder& builder)
      : input_(builder.build(input)), is_held_(input.is<ir::Read, ir::ReadGlobal, ir::Once>()) {}

  Sequence evaluate(Frame& frame) const override {
    if (is_held_) return Item::integer(static_cast<std::int64_t>(input_->evaluate(frame).size()));
    std::int64_t count = 0;
    input_->for_each(frame, [&](const Item&) {
      ++count;
      return Flow::more;
    });
    return Item::integer(count);
  }

 private:
  EvaluatorPtr input_;
  bool is_held_;
};

class RunningAggregate final : public Evaluator {
 public:
  RunningAggregate(const ir::Measure& measure, Builder& builder)
      : kind_(measure.kind), input_(builder.build(measure.input)) {}

  Sequence evaluate(Frame& frame) const override {
    using Kind = ir::Measure::Kind;
    if (kind_ == Kind::least || kind_ == Kind::greatest) {
      const auto extreme =
          fold(RunningExtreme(kind_ == Kind::least ? Extreme::least : Extreme::greatest, nullptr),
               frame);
      return extreme.result();
    }
    const RunningTotal total = fold(RunningTotal(), frame);
    if (kind_ == Kind::average) return located(span(), [&] { return total.average(); });
    return total.sum().is_absent() ? Item::integer(0) : total.sum();
  }

 private:
  template <class Running>
  Running fold(Running running, Frame& frame) const {
    input_->for_each(frame, [&](const Item& item) {
      located(span(), [&] {
        for (const Item& value : atomize(item)) running.add(value);
      });
      return Flow::more;
    });
    return running;
  }

  ir::Measure::Kind kind_;
  EvaluatorPtr input_;
};

class RememberedValue final : public Evaluator {
 public:
  RememberedValue(const ir::Once& once, Builder& builder)
      : input_(builder.build(once.input)),
        depends_on_(builder.read(ir::free_variables(once.input))),
        memory_(builder.add_memory()) {}

  Sequence evaluate(Frame& frame) const override {
    const Outcome& outcome = recall(frame);
    if (outcome.error) std::rethrow_exception(outcome.error);
    return outcome.items;
  }
  // A receiver that stops early does not see an error that comes later, as without the memory.
  Flow push(Frame& frame, Receiver& receiver) const override {
    // Holding a stream pays only if it is wanted again.
    if (auto& memory = frame.run.memory<Memory>(memory_);
        !memory.snapshot.refresh(depends_on_, frame)) {
      memory.outcome.reset();
      return input_->push(frame, receiver);
    }
    const Outcome outcome = recall(frame);
    if (receiver.items(outcome.items) == Flow::stop) return Flow::stop;
    if (outcome.error) std::rethrow_exception(outcome.error);
    return Flow::more;
  }

 private:
  struct Outcome {
    Sequence items;
    std::exception_ptr error;
  };
  struct Memory {
    Snapshot snapshot;
    std::optional<Outcome> outcome;
  };

  const Outcome& recall(Frame& frame) const {
    auto& memory = frame.run.memory<Memory>(memory_);
    if (memory.snapshot.refresh(depends_on_, frame) && memory.outcome) return *memory.outcome;
    memory.outcome.reset();
    Outcome outcome;
    outcome.error = attempt([&] {
      input_->for_each(frame, [&](const Item& item) {
        outcome.items.push_back(item);
        return Flow::more;
      });
    });
    // Recursion may have come through here with other values.
    memory.snapshot.refresh(depends_on_, frame);
    return memory.outcome.emplace(std::move(outcome));
  }

  EvaluatorPtr input_;
  std::vector<Slot> depends_on_;
  std::size_t memory_;
};

}  // namespace

EvaluatorPtr build_node(const ir::Constant& constant, Builder&) {
  return std::make_unique<ConstantValue>(constant.value);
}

EvaluatorPtr build_node(const ir::Read& read, Builder& builder) {
  return std::make_unique<SlotValue>(builder.read(read.variable));
}

EvaluatorPtr build_node(const ir::ReadGlobal& read, Builder&) {
  return std::make_unique<GlobalValue>(read.index);
}

EvaluatorPtr build_node(const ir::Concat& concat, Builder& builder) {
  return std::make_unique<Concatenation>(builder.build(concat.operands));
}

EvaluatorPtr build_node(const ir::Range& range, Builder& builder) {
  return std::make_unique<IntegerRange>(range, builder);
}

EvaluatorPtr build_node(const ir::Measure& measure, Builder& builder) {
  if (measure.kind == ir::Measure::Kind::first) {
    return std::make_unique<FirstItem>(builder.build(measure.input));
  }
  if (measure.kind == ir::Measure::Kind::exists) {
    return std::make_unique<AnyItem>(builder.build(measure.input));
  }
  if (measure.kind != ir::Measure::Kind::count)
    return std::make_unique<RunningAggregate>(measure, builder);
  if (const auto* range = measure.input.as<ir::Range>()) {
    return std::make_unique<RangeSize>(*range, builder);
  }
  return std::make_unique<ItemCount>(measure.input, builder);
}

EvaluatorPtr build_node(const ir::Once& once, Builder& builder) {
  return std::make_unique<RememberedValue>(once, builder);
}

}  // namespace xsparql::execution
