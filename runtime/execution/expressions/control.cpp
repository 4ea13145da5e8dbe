#include <algorithm>

#include "runtime/execution/builder.hpp"
#include "runtime/functions/raised_error.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/vocabulary.hpp"

// Expressions that decide which others run, and how often.
namespace xsparql::execution {
namespace {

class FirstNonEmpty final : public Evaluator {
 public:
  explicit FirstNonEmpty(Evaluators operands) : operands_(std::move(operands)) {}

  Sequence evaluate(Frame& frame) const override {
    for (const EvaluatorPtr& operand : operands_) {
      if (Sequence value = operand->evaluate(frame); !value.empty()) return value;
    }
    return {};
  }

 private:
  Evaluators operands_;
};

class Conditional final : public Evaluator {
 public:
  Conditional(const ir::If& branch, Builder& builder)
      : condition_(builder.build(branch.condition)),
        then_(builder.build_branch(branch.then)),
        otherwise_(builder.build_branch(branch.otherwise)) {}

  Sequence evaluate(Frame& frame) const override { return choose(frame).evaluate(frame); }
  bool test(Frame& frame) const override { return choose(frame).test(frame); }
  Flow push(Frame& frame, Receiver& receiver) const override {
    return choose(frame).push(frame, receiver);
  }

 private:
  const Evaluator& choose(Frame& frame) const {
    return condition_->test(frame) ? *then_ : *otherwise_;
  }

  EvaluatorPtr condition_;
  EvaluatorPtr then_;
  EvaluatorPtr otherwise_;
};

// One operand with the decisive value settles a connective.
struct Connective {
  Connective(const ir::Logical& logical, Builder& builder)
      : operands(builder.build(logical.operands)),
        decisive(logical.kind != ir::Logical::Kind::all),
        settled(logical.kind == ir::Logical::Kind::any) {}

  Evaluators operands;
  bool decisive;
  bool settled;
};

class TwoValuedLogic final : public Predicate {
 public:
  explicit TwoValuedLogic(Connective connective) : connective_(std::move(connective)) {}

  bool test(Frame& frame) const override {
    for (const EvaluatorPtr& operand : connective_.operands) {
      if (operand->test(frame) == connective_.decisive) return connective_.settled;
    }
    return !connective_.settled;
  }

 private:
  Connective connective_;
};

class ThreeValuedLogic final : public Evaluator {
 public:
  explicit ThreeValuedLogic(Connective connective) : connective_(std::move(connective)) {}

  Sequence evaluate(Frame& frame) const override {
    bool is_unknown = false;
    for (const EvaluatorPtr& operand : connective_.operands) {
      const Sequence value = operand->evaluate(frame);
      if (value.empty()) {
        is_unknown = true;
      } else if (value.first().as_boolean() == connective_.decisive) {
        return Item::boolean(connective_.settled);
      }
    }
    return is_unknown ? Item() : Item::boolean(!connective_.settled);
  }

 private:
  Connective connective_;
};

class Comprehension final : public Evaluator {
 public:
  Comprehension(const ir::Loop& loop, Builder& builder)
      : result_(builder.build(loop.result)), plan_(builder.build(loop.plan)) {}

  Sequence evaluate(Frame& frame) const override {
    Sequence items;
    plan_.run(frame, [&] {
      items.append(result_->evaluate(frame));
      return Flow::more;
    });
    return items;
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    return plan_.run(frame, [&] { return result_->push(frame, receiver); });
  }

 private:
  EvaluatorPtr result_;
  Pipeline plan_;
};

// A loop that runs at most once, so its result can be a tail call.
class SingleIteration final : public Evaluator {
 public:
  SingleIteration(const ir::Loop& loop, Builder& builder)
      : result_(builder.build_branch(loop.result)), plan_(builder.build(loop.plan)) {}

  Sequence evaluate(Frame& frame) const override {
    return enter(frame) ? result_->evaluate(frame) : Sequence();
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    return enter(frame) ? result_->push(frame, receiver) : Flow::more;
  }

 private:
  bool enter(Frame& frame) const {
    return plan_.run(frame, [] { return Flow::stop; }) == Flow::stop;
  }

  EvaluatorPtr result_;
  Pipeline plan_;
};

Name name_of(const Error& error) {
  if (const auto* raised = dynamic_cast<const RaisedError*>(&error)) return raised->name();
  if (error.code().empty()) return {vocabulary::xsparql, "error", "xsparql"};
  return {vocabulary::err, error.code(), "err"};
}

// In the order of ir::Try::error_parts.
Item parts_of(const Error& error) {
  const auto* raised = dynamic_cast<const RaisedError*>(&error);
  std::vector<Sequence> parts{qname_item(name_of(error)), Item::string(error.message()),
                              raised == nullptr ? Sequence() : raised->value()};
  if (const std::optional<Place>& place = error.program_place()) {
    parts.insert(parts.end(),
                 {Item::string(place->file), Item::integer(static_cast<std::int64_t>(place->line)),
                  Item::integer(static_cast<std::int64_t>(place->column))});
  }
  parts.resize(ir::Try::error_parts.size());
  return array_item(std::move(parts));
}

class TryCatch final : public Evaluator {
 public:
  TryCatch(const ir::Try& guarded, Builder& builder)
      : catches_(guarded.catches),
        body_(builder.build(guarded.body)),
        error_(builder.slot(guarded.error)) {
    for (const ir::Try::Catch& clause : catches_)
      handlers_.push_back(builder.build(clause.handler));
  }

  Sequence evaluate(Frame& frame) const override {
    const Evaluator* handler = nullptr;
    try {
      return body_->evaluate(frame);
    } catch (const FatalError&) {
      throw;
    } catch (const Error& error) {
      // An adapter or a library may have reported an interruption as a fault of its own.
      frame.context.check_interrupt();
      handler = find_handler(name_of(error));
      if (handler == nullptr) throw;
      frame[error_] = parts_of(error);
    }
    return handler->evaluate(frame);
  }

 private:
  const Evaluator* find_handler(Name code) const {
    for (std::size_t i = 0; i < catches_.size(); ++i) {
      for (const NodeTest& test : catches_[i].codes) {
        if (test.matches_name(code)) return handlers_[i].get();
      }
    }
    return nullptr;
  }

  const std::vector<ir::Try::Catch>& catches_;
  EvaluatorPtr body_;
  Slot error_;
  Evaluators handlers_;
};

}  // namespace

EvaluatorPtr build_node(const ir::Coalesce& coalesce, Builder& builder) {
  return std::make_unique<FirstNonEmpty>(builder.build(coalesce.operands));
}

EvaluatorPtr build_node(const ir::If& branch, Builder& builder) {
  return std::make_unique<Conditional>(branch, builder);
}

EvaluatorPtr build_node(const ir::Logical& logical, Builder& builder) {
  if (logical.three_valued) return std::make_unique<ThreeValuedLogic>(Connective(logical, builder));
  return std::make_unique<TwoValuedLogic>(Connective(logical, builder));
}

EvaluatorPtr build_node(const ir::Loop& loop, Builder& builder) {
  if (std::all_of(loop.plan.begin(), loop.plan.end(),
                  [](const ir::Operator& op) { return op.is<ir::Let, ir::Select>(); })) {
    return std::make_unique<SingleIteration>(loop, builder);
  }
  return std::make_unique<Comprehension>(loop, builder);
}

EvaluatorPtr build_node(const ir::Try& guarded, Builder& builder) {
  return std::make_unique<TryCatch>(guarded, builder);
}

}  // namespace xsparql::execution
