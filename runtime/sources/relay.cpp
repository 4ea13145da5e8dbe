#include "runtime/sources/relay.hpp"

#include "runtime/model/activity.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql {

Relay::Relay(unsigned threads, std::function<bool(std::uint64_t)> step) : step_(std::move(step)) {
  if (threads <= 1) return;
  const Task* asker = Activity::innermost_task();
  thread_ = std::thread(
      [this, supervisor = Supervisor::current(), task = asker != nullptr ? *asker : Task()] {
        const Supervisor::Scope scope(supervisor);
        const Activity activity(&task);
        work();
      });
}

Relay::~Relay() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_abandoned_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void Relay::allow(std::uint64_t count) {
  {
    const std::lock_guard lock(mutex_);
    allowed_ = count;
  }
  changed_.notify_all();
}

bool Relay::await(std::uint64_t count) {
  std::unique_lock lock(mutex_);
  while (done_ < count && !has_ended_) {
    if (thread_.joinable()) {
      changed_.wait(lock);
    } else {
      do_next_step(lock);
    }
  }
  if (!has_ended_ || done_ > count) return true;
  if (fault_) std::rethrow_exception(fault_);
  return false;
}

void Relay::work() {
  std::unique_lock lock(mutex_);
  while (!has_ended_) {
    changed_.wait(lock, [&] { return done_ < allowed_ || is_abandoned_; });
    if (is_abandoned_) return;
    do_next_step(lock);
    changed_.notify_all();
  }
}

void Relay::do_next_step(std::unique_lock<std::mutex>& lock) {
  const std::uint64_t number = done_;
  bool goes_on = false;
  std::exception_ptr fault;
  lock.unlock();
  try {
    goes_on = step_(number);
  } catch (...) {
    fault = std::current_exception();
  }
  lock.lock();
  ++done_;
  has_ended_ = !goes_on;
  fault_ = fault;
}

}  // namespace xsparql
