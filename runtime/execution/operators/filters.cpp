#include "runtime/execution/builder.hpp"
#include "runtime/execution/operators/term_verdicts.hpp"
#include "runtime/execution/run.hpp"

// Operators that extend or drop tuples as they pass, and hold none.
namespace xsparql::execution {
namespace {

class Extension final : public TupleStage<Extension> {
 public:
  Extension(const ir::Let& let, Builder& builder)
      : slot_(builder.slot(let.variable)), value_(builder.build(let.value)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    frame[slot_] = value_->evaluate(frame);
    return consume();
  }

 private:
  Slot slot_;
  EvaluatorPtr value_;
};

class Selection final : public TupleStage<Selection> {
 public:
  explicit Selection(EvaluatorPtr condition) : condition_(std::move(condition)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    return condition_->test(frame) ? consume() : Flow::more;
  }

 private:
  EvaluatorPtr condition_;
};

class SelectionByOneValue final : public TupleStage<SelectionByOneValue> {
 public:
  SelectionByOneValue(const ir::Expr& condition, ir::Variable input, Builder& builder)
      : condition_(builder.build(condition)),
        slot_(builder.read(input)),
        memory_(builder.add_memory()) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    auto& verdicts = frame.run.memory<TermVerdicts>(memory_);
    return verdicts.judge(frame[slot_], [&] { return condition_->test(frame); }) ? consume()
                                                                                 : Flow::more;
  }

 private:
  EvaluatorPtr condition_;
  Slot slot_;
  std::size_t memory_;
};

class Numbering final : public Stage {
 public:
  explicit Numbering(Slot slot) : slot_(slot) {}

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    std::int64_t count = 0;
    return input().run(frame, [&] {
      frame[slot_] = Item::integer(++count);
      return consume();
    });
  }

  Slot slot_;
};

class Slicing final : public Stage {
 public:
  explicit Slicing(const ir::Slice& slice) : slice_(slice) {}

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    if (slice_.limit == 0) return Flow::more;
    std::uint64_t seen = 0;
    // Stopping the input at the limit is not the consumer asking to stop.
    Flow answer = Flow::more;
    input().run(frame, [&] {
      if (++seen <= slice_.offset) return Flow::more;
      answer = consume();
      return seen - slice_.offset == slice_.limit ? Flow::stop : answer;
    });
    return answer;
  }

  const ir::Slice& slice_;
};

}  // namespace

StagePtr build_stage(const ir::Let& let, Builder& builder) {
  return std::make_unique<Extension>(let, builder);
}

StagePtr build_stage(const ir::Select& select, Builder& builder) {
  if (const std::optional<ir::Variable> input = sole_input_of(select.condition)) {
    return std::make_unique<SelectionByOneValue>(select.condition, *input, builder);
  }
  return std::make_unique<Selection>(builder.build(select.condition));
}

StagePtr build_stage(const ir::Ordinal& ordinal, Builder& builder) {
  return std::make_unique<Numbering>(builder.slot(ordinal.variable));
}

StagePtr build_stage(const ir::Slice& slice, Builder&) { return std::make_unique<Slicing>(slice); }

}  // namespace xsparql::execution
