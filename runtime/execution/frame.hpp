#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/model/sequence.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::execution {

class Run;
struct TailCall;

// Where a variable lives in its function's frame.
using Slot = std::uint32_t;

// The variables of one call. They are also the current tuple: an operator passes a tuple on by
// writing its own variables here and calling its consumer, so nothing is copied between operators.
struct Frame {
  Sequence* slots;
  Run& run;
  Context& context;
  TailCall* tail_call = nullptr;

  Sequence& operator[](Slot slot) const { return slots[slot]; }
};

// Tuples kept for later, row after row.
class TupleBuffer {
 public:
  explicit TupleBuffer(std::span<const Slot> slots) : slots_(slots) {}

  std::size_t size() const { return size_; }
  void save(const Frame& frame) {
    for (const Slot slot : slots_) cells_.push_back(frame[slot]);
    ++size_;
  }
  void restore(std::size_t row, const Frame& frame) const { restore(row, slots_, frame); }
  // Into other slots, as many as it was saved from.
  void restore(std::size_t row, std::span<const Slot> slots, const Frame& frame) const {
    const Sequence* cell = cells_.data() + (row * slots.size());
    for (const Slot slot : slots) frame[slot] = *cell++;
  }
  // Keeps only these rows, in this order.
  void keep(std::span<const std::size_t> rows);

 private:
  std::span<const Slot> slots_;
  std::vector<Sequence> cells_;
  std::size_t size_ = 0;
};

// The values on which something remembered depends. Holding them makes identity a safe test.
class Snapshot {
 public:
  // Takes the variables' values, and returns whether they are those that it took last.
  bool refresh(std::span<const Slot> slots, const Frame& frame);

 private:
  std::vector<Sequence> values_;
  bool is_taken_ = false;
};

// Runs an action, and gives any error that has no place yet this one.
template <class Action>
decltype(auto) located(SourceSpan span, Action action) {
  try {
    return action();
  } catch (Error& error) {
    error.locate(span);
    throw;
  }
}

// Runs an action, and returns the error that it ends in, if the run could go on after it.
template <class Action>
std::exception_ptr attempt(Action action) {
  try {
    action();
    return nullptr;
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    return std::current_exception();
  }
}

}  // namespace xsparql::execution
