#include "adapters/sql/interrupt_watch.hpp"

#include "runtime/sources/context.hpp"

namespace xsparql::sql {

InterruptWatch::~InterruptWatch() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    has_ended_ = true;
  }
  ending_.notify_one();
  thread_.join();
}

void InterruptWatch::aim(const Context* context) {
  const std::lock_guard lock(mutex_);
  context_ = context;
  if (context != nullptr && !thread_.joinable()) thread_ = std::thread([this] { poll(); });
}

// An interruption may come from a signal handler, which cannot notify anyone. A request to cancel
// is repeated, as a server ignores one that overtakes its statement.
void InterruptWatch::poll() {
  constexpr std::chrono::milliseconds interval(50);
  std::unique_lock lock(mutex_);
  while (!ending_.wait_for(lock, interval, [this] { return has_ended_; })) {
    if (context_ != nullptr && context_->is_interrupted()) cancel_();
  }
}

}  // namespace xsparql::sql
