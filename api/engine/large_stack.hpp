#pragma once

#include <absl/functional/function_ref.h>

namespace xsparql::engine {

// Runs a job on a thread whose stack is deep enough for long recursions, and rethrows what it
// throws. Meanwhile `watch` is called on this thread, many times a second.
void run_on_large_stack(absl::FunctionRef<void()> job, absl::FunctionRef<void()> watch);
void run_on_large_stack(absl::FunctionRef<void()> job);

}  // namespace xsparql::engine
