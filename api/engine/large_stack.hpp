#pragma once

#include <absl/functional/function_ref.h>

#include <chrono>

namespace xsparql::engine {

constexpr std::chrono::milliseconds watch_interval(10);

// Runs a job on a thread whose stack is deep enough for long recursions, and rethrows what it
// throws. Meanwhile `watch` is called on this thread, once in each interval.
void run_on_large_stack(absl::FunctionRef<void()> job, absl::FunctionRef<void()> watch);
void run_on_large_stack(absl::FunctionRef<void()> job);

}  // namespace xsparql::engine
