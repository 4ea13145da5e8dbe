#pragma once

#include "api/engine/compilation.hpp"
#include "runtime/execution/run.hpp"

// Gives a result to the `each_` functions of RunOptions.
namespace xsparql::engine {

bool wants_values(const RunOptions& options);
void deliver_result(const Compilation& compilation, const RunOptions& options, execution::Run& run);
void deliver_dataset(const Dataset& dataset, const RunOptions& options, Context& context);

}  // namespace xsparql::engine
