#include "runtime/execution/routine.hpp"

#include <algorithm>

#include "runtime/execution/run.hpp"
#include "runtime/model/coercion.hpp"
#include "runtime/model/function.hpp"

namespace xsparql::execution {
namespace {

bool checks_result(const Routine& routine) {
  return routine.signature && !routine.signature->result.is_anything();
}

Frame enter(const Routine& routine, Slots& slots, Run& run, TailCall& tail_call) {
  run.check_stack(routine.body->span());
  run.context().check_interrupt();
  slots.resize(routine.slot_count);
  return {slots.data(), run, run.context(), &tail_call};
}

// The routine that the last one handed over to, with its arguments now in `slots`; or null.
const Routine* take_tail_call(TailCall& tail_call, Slots& slots) {
  if (tail_call.callee != nullptr) slots = std::exchange(tail_call.arguments, {});
  return std::exchange(tail_call.callee, nullptr);
}

class Closure final : public Function {
 public:
  Closure(const Routine& routine, std::vector<Sequence> captured, Run& run)
      : routine_(routine), captured_(std::move(captured)), run_(run) {}

  Name name() const override { return routine_.name; }
  const Signature& signature() const override { return *routine_.signature; }
  Sequence invoke(Context&, std::span<Sequence> arguments) const override {
    Slots slots(routine_.slot_count);
    std::move(arguments.begin(), arguments.end(), slots.begin());
    for (std::size_t i = 0; i < captured_.size(); ++i) slots[routine_.captures[i]] = captured_[i];
    return evaluate_routine(routine_, slots, run_);
  }

 private:
  const Routine& routine_;
  std::vector<Sequence> captured_;
  Run& run_;
};

}  // namespace

Sequence evaluate_routine(const Routine& routine, Slots& slots, Run& run) {
  // Each function that a chain of tail calls passes through still converts the result.
  absl::InlinedVector<const Routine*, 2> typed;
  TailCall tail_call;
  Sequence result;
  for (const Routine* next = &routine; next != nullptr; next = take_tail_call(tail_call, slots)) {
    if (checks_result(*next) && std::find(typed.begin(), typed.end(), next) == typed.end()) {
      typed.push_back(next);
    }
    Frame frame = enter(*next, slots, run, tail_call);
    result = next->body->evaluate(frame);
  }
  for (; !typed.empty(); typed.pop_back()) {
    const Routine& callee = *typed.back();
    located(callee.body->span(), [&] {
      coerce(result, callee.signature->result, {.kind = Role::Kind::result, .name = callee.name});
    });
  }
  return result;
}

Flow push_routine(const Routine& routine, Slots& slots, Run& run, Receiver& receiver) {
  TailCall tail_call;
  for (const Routine* next = &routine; next != nullptr; next = take_tail_call(tail_call, slots)) {
    if (checks_result(*next)) return receiver.items(evaluate_routine(*next, slots, run));
    Frame frame = enter(*next, slots, run, tail_call);
    if (next->body->push(frame, receiver) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

Item function_item(const Routine& routine, std::vector<Sequence> captured, Run& run) {
  return make<Closure>(routine, std::move(captured), run)->item();
}

}  // namespace xsparql::execution
