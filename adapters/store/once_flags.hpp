#pragma once

#include <atomic>
#include <mutex>
#include <vector>

namespace xsparql::store {

// Numbered pieces of work, each done by the first thread that needs it. One may need another.
class OnceFlags {
 public:
  explicit OnceFlags(std::size_t count) : done_(count) {}

  // If the work throws, the next call tries again.
  template <class Work>
  void ensure(std::size_t index, Work work) const {
    if (done_[index].load(std::memory_order_acquire)) [[likely]] {
      return;
    }
    const std::lock_guard lock(mutex_);
    if (done_[index].load(std::memory_order_relaxed)) return;
    work();
    done_[index].store(true, std::memory_order_release);
  }

 private:
  mutable std::vector<std::atomic<bool>> done_;
  mutable std::recursive_mutex mutex_;
};

}  // namespace xsparql::store
