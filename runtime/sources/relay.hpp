#pragma once

#include <array>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

// Overlaps reading, evaluating and writing. Batches keep their order, and a fault shows where it
// would without a second thread, so a result never depends on the number of threads.
namespace xsparql {

// Does numbered steps in order, on a thread of its own if it may have one.
class Relay {
 public:
  // A step returns false if it was the last. `threads` is what the run may use.
  Relay(unsigned threads, std::function<bool(std::uint64_t)> step);
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  // Waits for the step in hand, and drops the others.
  ~Relay();

  // Lets the steps before `count` be done.
  void allow(std::uint64_t count);
  // Waits until the steps before `count`, which are allowed, are done. Returns false if the last
  // step is among them, and throws what one of them threw.
  bool await(std::uint64_t count);

 private:
  void work();
  void do_next_step(std::unique_lock<std::mutex>& lock);

  std::function<bool(std::uint64_t)> step_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t allowed_ = 0;
  std::uint64_t done_ = 0;
  bool has_ended_ = false;
  bool is_abandoned_ = false;
  std::exception_ptr fault_;
  std::thread thread_;
};

constexpr std::size_t batches_in_flight = 4;

// Fills batches ahead of their use.
template <class Batch>
class ReadAhead {
 public:
  // `fill` is given a used batch, and returns false, with nothing in it, at the end.
  ReadAhead(unsigned threads, std::function<bool(Batch&)> fill)
      : relay_(threads, [this, fill = std::move(fill)](std::uint64_t number) {
          return fill(batches_[number % batches_in_flight]);
        }) {}

  // Begins to fill before the first batch is asked for.
  void start() { relay_.allow(batches_in_flight); }
  // Null at the end. The batch is good until the next call.
  Batch* next() {
    relay_.allow(taken_ + batches_in_flight);
    if (!relay_.await(taken_ + 1)) return nullptr;
    return &batches_[taken_++ % batches_in_flight];
  }

 private:
  std::array<Batch, batches_in_flight> batches_;
  std::uint64_t taken_ = 0;
  Relay relay_;
};

// Uses up batches while the next ones are filled.
template <class Batch>
class WriteBehind {
 public:
  // `drain` leaves its batch ready to be filled again.
  WriteBehind(unsigned threads, std::function<void(Batch&)> drain)
      : relay_(threads, [this, drain = std::move(drain)](std::uint64_t number) {
          drain(batches_[number % depth]);
          return true;
        }) {}

  Batch& batch() { return batches_[sent_ % depth]; }
  // Hands batch() over, and makes it another one.
  void send() {
    relay_.allow(++sent_);
    if (sent_ >= depth) relay_.await(sent_ - depth + 1);
  }
  // Hands batch() over, and waits for all.
  void flush() {
    relay_.allow(++sent_);
    relay_.await(sent_);
  }

 private:
  // Enough for the filling to go on while a drain has a table to enlarge.
  static constexpr std::size_t depth = 2 * batches_in_flight;

  std::array<Batch, depth> batches_;
  std::uint64_t sent_ = 0;
  Relay relay_;
};

}  // namespace xsparql
