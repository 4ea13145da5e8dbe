#pragma once

#include <absl/container/inlined_vector.h>

#include "runtime/execution/evaluator.hpp"
#include "runtime/model/sequence_type.hpp"

namespace xsparql::execution {

// Code with a frame of its own: a function, a closure, a global's value or the program's body.
struct Routine {
  Name name;
  std::shared_ptr<const Signature> signature;
  EvaluatorPtr body;
  // The parameters are the first slots.
  std::size_t slot_count = 0;
  // Where a closure's captured values go.
  std::vector<Slot> captures;
};

// The slots of a frame. Most fit on the stack.
using Slots = absl::InlinedVector<Sequence, 8>;

// A call in tail position leaves its callee here and returns, so the stack does not grow.
struct TailCall {
  const Routine* callee = nullptr;
  Slots arguments;
};

// `slots` holds the arguments and the captured values.
Sequence evaluate_routine(const Routine& routine, Slots& slots, Run& run);
Flow push_routine(const Routine& routine, Slots& slots, Run& run, Receiver& receiver);

// A routine as a function item.
Item function_item(const Routine& routine, std::vector<Sequence> captured, Run& run);

}  // namespace xsparql::execution
