#pragma once

#include "runtime/sources/context.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// What the options grant a run, or else what the machine has.
Allowance allowance_for(const RunOptions& options);

}  // namespace xsparql::engine
