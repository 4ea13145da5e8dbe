#include "api/engine/supervision.hpp"

#include <algorithm>

#include "api/engine/allowance.hpp"
#include "api/engine/large_stack.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql::engine {
namespace {

class Watcher {
 public:
  Watcher(const RunOptions& limits, Supervisor& supervisor)
      : limits_(limits), supervisor_(supervisor) {}

  // Returns true, once, if the job is stuck.
  bool look() {
    if (supervisor_.reason() == nullptr) {
      check_limits();
      return false;
    }
    if (has_given_up_ || supervisor_.is_heeded()) return false;
    has_given_up_ = is_overdue();
    return has_given_up_;
  }

 private:
  // In the limit's unit, as a long limit would overflow the clock's.
  std::chrono::milliseconds elapsed() const {
    return std::chrono::ceil<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start_);
  }

  void check_limits() {
    if (limits_.cancelled != nullptr && limits_.cancelled->load()) {
      supervisor_.interrupt("the run was cancelled");
    } else if (limits_.timeout && elapsed() > *limits_.timeout) {
      supervisor_.interrupt("the run took longer than --timeout allows");
    } else {
      supervisor_.require_memory(0);
    }
  }

  // Patience is counted in looks, so that a process that was suspended loses none of it.
  bool is_overdue() {
    constexpr auto patience = std::chrono::seconds(3) / watch_interval;
    constexpr std::uint64_t least_overdraft = std::uint64_t{32} << 20U;
    const std::uint64_t limit = supervisor_.memory_limit();
    const std::uint64_t used = supervisor_.measure_memory();
    if (++looks_ == 1) allowed_ = std::max(used, limit);
    return looks_ > patience ||
           (used > allowed_ && used - allowed_ > std::max(limit / 8, least_overdraft));
  }

  const RunOptions& limits_;
  Supervisor& supervisor_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::int64_t looks_ = 0;  // Since the interruption.
  std::uint64_t allowed_ = 0;
  bool has_given_up_ = false;
};

}  // namespace

void supervise(const RunOptions& limits, absl::FunctionRef<void()> job,
               absl::FunctionRef<void(const Error&)> stuck) {
  Supervisor supervisor(allowance_for(limits).memory);
  Watcher watcher(limits, supervisor);
  const auto supervised = [&] {
    const Supervisor::Scope scope(&supervisor);
    try {
      job();
    } catch (const Interruption&) {
      throw;
    } catch (const Error& error) {
      if (supervisor.reason() == nullptr) throw;
      // A cancelled statement, say, fails with an error of the database's own.
      if (!error.program_place()) throw Interruption(supervisor.reason());
      throw Interruption(supervisor.reason()).at(*error.program_place());
    }
  };
  run_on_large_stack(supervised, [&] {
    if (!watcher.look()) return;
    const Supervisor::Scope scope(&supervisor);
    stuck(Interruption(supervisor.reason()));
  });
}

}  // namespace xsparql::engine
