#pragma once

#include <absl/functional/function_ref.h>

#include "runtime/model/error.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// Runs a job on a large stack, and ends it with an Error if it is cancelled, or passes its limit of
// time or memory. If it then goes on regardless, `stuck` is told, once, on this thread.
void supervise(const RunOptions& limits, absl::FunctionRef<void()> job,
               absl::FunctionRef<void(const Error&)> stuck);

}  // namespace xsparql::engine
