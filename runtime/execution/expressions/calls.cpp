#include <algorithm>

#include "runtime/execution/operand.hpp"
#include "runtime/execution/run.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/function.hpp"

namespace xsparql::execution {
namespace {

template <class Values>
Values evaluate_all(const Evaluators& arguments, Frame& frame) {
  Values values;
  for (const EvaluatorPtr& argument : arguments) values.push_back(argument->evaluate(frame));
  return values;
}

using FewValues = absl::InlinedVector<Sequence, 4>;

class BuiltinCall final : public Evaluator {
 public:
  BuiltinCall(const ir::CallBuiltin& call, Builder& builder)
      : function_(*call.function),
        statics_(*call.statics),
        arguments_(builder.build(call.arguments)) {}

  Sequence evaluate(Frame& frame) const override {
    auto values = evaluate_all<FewValues>(arguments_, frame);
    const Task task{"this call", span()};
    const Activity activity(&task);
    return located(span(), [&] { return function_.body({frame.context, statics_}, values); });
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    if (function_.stream == nullptr) return Evaluator::push(frame, receiver);
    auto values = evaluate_all<FewValues>(arguments_, frame);
    const Task task{"this call", span()};
    const Activity activity(&task);
    return located(span(), [&] {
      return function_.stream({frame.context, statics_}, values,
                              [&](const Item& item) { return receiver.item(item); });
    });
  }

 private:
  const Builtin& function_;
  const StaticContext& statics_;
  Evaluators arguments_;
};

// A call that has constants for all its arguments but one.
class ShortcutCall final : public Evaluator {
 public:
  ShortcutCall(const ir::CallBuiltin& call, std::vector<const Sequence*> known,
               ShortcutPtr shortcut, Builder& builder)
      : call_(call),
        known_(std::move(known)),
        shortcut_(std::move(shortcut)),
        argument_(*std::find_if_not(call.arguments.begin(), call.arguments.end(),
                                    [](const ir::Expr& each) { return each.is<ir::Constant>(); }),
                  builder) {}

  Sequence evaluate(Frame& frame) const override {
    Lent argument = argument_.evaluate(frame);
    return shortcut_->apply(argument, [&] {
      FewValues values;
      for (const Sequence* known : known_)
        values.push_back(known != nullptr ? *known : argument.take());
      return located(span(),
                     [&] { return call_.function->body({frame.context, *call_.statics}, values); });
    });
  }

 private:
  const ir::CallBuiltin& call_;
  std::vector<const Sequence*> known_;
  ShortcutPtr shortcut_;
  Operand argument_;
};

class RoutineCall final : public Evaluator {
 public:
  RoutineCall(const Routine& callee, Evaluators arguments)
      : callee_(callee), arguments_(std::move(arguments)) {}

  Sequence evaluate(Frame& frame) const override {
    auto slots = evaluate_all<Slots>(arguments_, frame);
    return evaluate_routine(callee_, slots, frame.run);
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    auto slots = evaluate_all<Slots>(arguments_, frame);
    return push_routine(callee_, slots, frame.run, receiver);
  }

 private:
  const Routine& callee_;
  Evaluators arguments_;
};

class RoutineJump final : public Evaluator {
 public:
  RoutineJump(const Routine& callee, Evaluators arguments)
      : callee_(callee), arguments_(std::move(arguments)) {}

  Sequence evaluate(Frame& frame) const override {
    *frame.tail_call = {&callee_, evaluate_all<Slots>(arguments_, frame)};
    return {};
  }

 private:
  const Routine& callee_;
  Evaluators arguments_;
};

class DynamicCall final : public Evaluator {
 public:
  DynamicCall(const ir::CallDynamic& call, Builder& builder)
      : function_(builder.build(call.function)) {
    for (const std::optional<ir::Expr>& argument : call.arguments) {
      arguments_.push_back(builder.build(argument));
      is_partial_ = is_partial_ || !argument;
    }
  }

  Sequence evaluate(Frame& frame) const override {
    const Sequence function = function_->evaluate(frame);
    if (!function.is_single() || !is_callable(function.first().type())) {
      throw Error("XPTY0004", "only a function can be called, and this is {}", describe(function))
          .at(function_->span());
    }
    if (is_partial_) return apply_given(function.first(), frame);
    auto values = evaluate_all<FewValues>(arguments_, frame);
    return located(span(), [&] { return call_function(frame.context, function.first(), values); });
  }

 private:
  Item apply_given(const Item& function, Frame& frame) const {
    std::vector<std::optional<Sequence>> given(arguments_.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (arguments_[i]) given[i] = arguments_[i]->evaluate(frame);
    }
    return located(span(), [&] { return apply_partially(function, std::move(given)); });
  }

  EvaluatorPtr function_;
  Evaluators arguments_;  // Null for a placeholder.
  bool is_partial_ = false;
};

class NewClosure final : public Evaluator {
 public:
  NewClosure(const ir::Lambda& lambda, Builder& builder)
      : routine_(builder.executable().closures.emplace_back()) {
    for (const ir::Variable captured :
         Builder::build_function(builder.executable(), lambda, routine_)) {
      captures_.push_back(builder.read(captured));
    }
  }

  Sequence evaluate(Frame& frame) const override {
    std::vector<Sequence> captured;
    captured.reserve(captures_.size());
    for (const Slot slot : captures_) captured.push_back(frame[slot]);
    return function_item(routine_, std::move(captured), frame.run);
  }

 private:
  Routine& routine_;
  std::vector<Slot> captures_;
};

}  // namespace

EvaluatorPtr build_node(const ir::CallBuiltin& call, Builder& builder) {
  std::vector<const Sequence*> known;
  for (const ir::Expr& argument : call.arguments) {
    const auto* constant = argument.as<ir::Constant>();
    known.push_back(constant == nullptr ? nullptr : &constant->value);
  }
  if (ShortcutPtr shortcut = find_shortcut(*call.function, known))
    return std::make_unique<ShortcutCall>(call, std::move(known), std::move(shortcut), builder);
  return std::make_unique<BuiltinCall>(call, builder);
}

EvaluatorPtr build_node(const ir::CallFunction& call, Builder& builder) {
  const Routine& callee = builder.executable().functions[call.index];
  if (builder.is_tail())
    return std::make_unique<RoutineJump>(callee, builder.build(call.arguments));
  return std::make_unique<RoutineCall>(callee, builder.build(call.arguments));
}

EvaluatorPtr build_node(const ir::CallDynamic& call, Builder& builder) {
  return std::make_unique<DynamicCall>(call, builder);
}

EvaluatorPtr build_node(const ir::Lambda& lambda, Builder& builder) {
  return std::make_unique<NewClosure>(lambda, builder);
}

}  // namespace xsparql::execution
