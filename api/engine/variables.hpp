#pragma once

#include "runtime/execution/run.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// The name that one of Options::parameters stands for.
Name parameter_name(std::string_view written);

// Warns of each variable that the program does not have.
void bind_variables(const RunOptions& options, execution::Run& run);

}  // namespace xsparql::engine
