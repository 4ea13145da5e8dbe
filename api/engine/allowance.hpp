#pragma once

#include "runtime/sources/context.hpp"
#include "xsparql/options.hpp"

namespace xsparql::engine {

// What the options grant a run, or else what the machine has.
Allowance allowance_for(const RunOptions& options);

// The least memory limit of this process's control groups, in the file system under `root`.
std::uint64_t container_memory(const std::string& root);

}  // namespace xsparql::engine
