#include "adapters/sql/interrupt_watch.hpp"

#include "runtime/model/supervisor.hpp"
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
  supervisor_ = Supervisor::current();
  if (!thread_.joinable()) thread_ = std::thread([this] { poll(); });
}

void InterruptWatch::rest() {
  const std::lock_guard lock(mutex_);
  context_ = nullptr;
  supervisor_ = nullptr;
}

// An interruption may come from a signal handler, which cannot notify anyone. A request to cancel
// is repeated, as a server ignores one that overtakes its statement.
void InterruptWatch::poll() {
  constexpr std::chrono::milliseconds interval(50);
  std::unique_lock lock(mutex_);
  while (!ending_.wait_for(lock, interval, [this] { return has_ended_; })) {
    if ((context_ != nullptr && context_->is_interrupted()) ||
        (supervisor_ != nullptr && supervisor_->reason() != nullptr)) {
      cancel_();
    }
  }
}

}  // namespace xsparql::sql
