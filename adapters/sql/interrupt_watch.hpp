#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace xsparql {
class Context;
class Supervisor;
}  // namespace xsparql

namespace xsparql::sql {

// Cancels a blocking call to a server when the run is interrupted. That takes a second thread,
// which starts with the first call that is watched.
class InterruptWatch {
 public:
  // `cancel` is called from that thread, and only while a Guard lives. It must not throw.
  explicit InterruptWatch(std::function<void()> cancel) : cancel_(std::move(cancel)) {}
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  // Lives as long as the call. Without a context, as for the catalogue, this thread's supervisor is
  // watched.
  class Guard {
   public:
    Guard(InterruptWatch& watch, const Context* context) : watch_(watch) { watch_.aim(context); }
    Guard(const Guard&) = delete;
    Guard& operator=(const Guard&) = delete;
    ~Guard() { watch_.rest(); }

   private:
    InterruptWatch& watch_;
  };

 private:
  void aim(const Context* context);
  void rest();
  void poll();

  std::function<void()> cancel_;
  std::mutex mutex_;
  std::condition_variable ending_;
  const Context* context_ = nullptr;
  const Supervisor* supervisor_ = nullptr;
  bool has_ended_ = false;
  std::thread thread_;
};

}  // namespace xsparql::sql
