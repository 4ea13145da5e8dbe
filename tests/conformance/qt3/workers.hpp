#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <string>

namespace xsparql::qt3 {

// Checks with the numbers 0 to count - 1. Each gives a complaint, or "" if all is well.
struct Checks {
  std::size_t count = 0;
  std::function<std::string(std::size_t)> run;
  // Of processor time, so that a busy machine fails no check.
  std::chrono::seconds time_limit;
};

// Runs the checks in forked processes, on a large stack, and hands over their complaints in order.
// A check that crashes or hangs has that as its complaint. The caller must have no other thread.
void run_in_workers(const Checks& checks, std::size_t worker_count,
                    const std::function<void(std::size_t, const std::string&)>& take);

}  // namespace xsparql::qt3
