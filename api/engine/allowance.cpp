#include "api/engine/allowance.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

namespace xsparql::engine {
namespace {

constexpr std::uint64_t no_memory_limit = std::numeric_limits<std::uint64_t>::max();

unsigned usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

// The limits of a group's ancestors hold too. In a container only some of them can be seen.
std::uint64_t least_limit(const std::string& mount, std::string group, const char* file) {
  std::uint64_t least = no_memory_limit;
  if (group.ends_with('/')) group.pop_back();
  for (;; group.erase(group.rfind('/'))) {
    std::ifstream setting(fmt::format("{}{}/{}", mount, group, file));
    if (std::uint64_t limit = 0; setting >> limit) least = std::min(least, limit);
    if (!group.starts_with('/')) return least;
  }
}

// The rest is for the system, and for what a run takes between passing its limit and ending.
std::uint64_t default_memory_limit() {
  const auto machine = static_cast<std::uint64_t>(::sysconf(_SC_PHYS_PAGES)) *
                       static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
  return std::min(machine, container_memory("")) / 4 * 3;
}

}  // namespace

std::uint64_t container_memory(const std::string& root) {
  std::uint64_t least = no_memory_limit;
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is `hierarchy:controllers:group`. That of version 2 names no controller.
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (controllers.empty()) {
      least = std::min(least, least_limit(root + "/sys/fs/cgroup", group, "memory.max"));
    } else if (fmt::format(",{},", controllers).find(",memory,") != std::string::npos) {
      least = std::min(least,
                       least_limit(root + "/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
  return least;
}

Allowance allowance_for(const RunOptions& options) {
  static const std::uint64_t default_memory = default_memory_limit();
  return {.memory = options.memory_limit.value_or(default_memory),
          .threads = std::max(1U, options.threads.value_or(usable_cores()))};
}

}  // namespace xsparql::engine
