#pragma once

#include <string_view>
#include <utility>

#include "runtime/model/source.hpp"

namespace xsparql {

// A part of a program, as the message at a limit names it.
struct Task {
  std::string_view name;
  SourceSpan span;
  const void* identity = nullptr;
  // If it holds what it is given: the identity of the task that gives it.
  const void* gathers_from = nullptr;
};

// While it lives, this thread is at a task. Unwinding could tell the same at no cost, but a refused
// allocation must not unwind: Abseil's hash tables do not survive that.
class Activity {
 public:
  explicit Activity(const Task* task) : task_(task), outer_(std::exchange(innermost_, this)) {}
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;
  ~Activity() { innermost_ = outer_; }

  // Each is null if there is none.
  static const Task* innermost_task();
  // Tuples are pushed, so what fills the memory is seldom innermost: that is the scan that feeds
  // it.
  static const Task* gathering_task();

 private:
  static inline thread_local constinit const Activity* innermost_ = nullptr;

  const Task* task_;
  const Activity* outer_;
};

}  // namespace xsparql
