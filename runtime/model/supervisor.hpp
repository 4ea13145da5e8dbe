#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

namespace xsparql {

// Stands over one compilation or run, and is how a limit or a cancellation reaches its threads.
class Supervisor {
 public:
  static constexpr const char* over_memory_limit = "the run needs more memory than its limit";

  // While it lives, this thread works for a supervisor, which may be null.
  class Scope {
   public:
    explicit Scope(Supervisor* supervisor);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Supervisor* outer_;
  };

  // While it lives, it is told, on any thread, why this thread's supervisor interrupts.
  class Listener {
   public:
    explicit Listener(std::function<void(const char*)> tell);
    Listener(const Listener&) = delete;
    Listener& operator=(const Listener&) = delete;
    ~Listener();

   private:
    friend class Supervisor;
    Supervisor* supervisor_;
    std::function<void(const char*)> tell_;
  };

  explicit Supervisor(std::uint64_t memory_limit) : memory_limit_(memory_limit) {}

  // Null if this thread works for none.
  static Supervisor* current();

  // The first reason stands. It must outlive the supervisor.
  void interrupt(const char* reason);
  const char* reason() const { return reason_.load(std::memory_order_relaxed); }
  // Whether the work has begun to unwind.
  bool is_heeded() const { return is_heeded_.load(std::memory_order_relaxed); }
  void set_heeded() { is_heeded_.store(true, std::memory_order_relaxed); }

  std::uint64_t memory_limit() const { return memory_limit_; }
  // The anonymous memory of the whole process, in bytes. It takes a few microseconds.
  std::uint64_t measure_memory();
  // The same, once the allocator has given back what it can.
  std::uint64_t measure_memory_closely();
  std::uint64_t measured_memory() const { return memory_.load(std::memory_order_relaxed); }
  // Interrupts unless the process could take this many more bytes.
  bool require_memory(std::uint64_t bytes);

 private:
  std::uint64_t memory_limit_;
  std::atomic<std::uint64_t> memory_{0};
  std::atomic<const char*> reason_{nullptr};
  std::atomic<bool> is_heeded_{false};
  std::mutex mutex_;
  std::vector<const Listener*> listeners_;
};

// Asked before a block is allocated, as one large block can pass the limit between two
// measurements. A refusal interrupts this thread's work.
bool admit_block(std::size_t size);

// Tells what gathers data, and could put it on disk instead, when to do so.
class MemoryGauge {
 public:
  // Called for each thing gathered, and cheap. `reserve` is what finishing in memory would add.
  bool is_time_to_spill(std::uint64_t reserve);
  // Call it once what was gathered has been freed.
  void restart();
  // How much the work that follows a spill should hold at a time.
  std::uint64_t room() const;

 private:
  Supervisor* supervisor_ = Supervisor::current();
  std::uint64_t count_ = 0;
  std::uint64_t start_ = 0;  // The memory in use when the gathering began.
};

}  // namespace xsparql
