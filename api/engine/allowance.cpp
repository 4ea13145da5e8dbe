#include "api/engine/allowance.hpp"

#include <sched.h>

#include <algorithm>

namespace xsparql::engine {
namespace {

unsigned usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

}  // namespace

Allowance allowance_for(const RunOptions& options) {
  Allowance allowance{.threads = std::max(1U, options.threads.value_or(usable_cores()))};
  if (options.memory_limit) allowance.memory = *options.memory_limit;
  return allowance;
}

}  // namespace xsparql::engine
