#include "runtime/execution/frame.hpp"

namespace xsparql::execution {

void TupleBuffer::keep(std::span<const std::size_t> rows) {
  std::vector<Sequence> kept;
  kept.reserve(rows.size() * slots_.size());
  for (const std::size_t row : rows) {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      kept.push_back(std::move(cells_[(row * slots_.size()) + i]));
    }
  }
  cells_ = std::move(kept);
  size_ = rows.size();
}

bool Snapshot::refresh(std::span<const Slot> slots, const Frame& frame) {
  bool is_same = std::exchange(is_taken_, true);
  values_.resize(slots.size());
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (values_[i].is_identical(frame[slots[i]])) continue;
    values_[i] = frame[slots[i]];
    is_same = false;
  }
  return is_same;
}

}  // namespace xsparql::execution
