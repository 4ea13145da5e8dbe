#pragma once

#include <absl/container/inlined_vector.h>

#include "runtime/model/item.hpp"

namespace xsparql::annotations {

// Combines many annotations in a balanced tree. One by one, n intervals or sources would each copy
// the growing result, in quadratic time.
class Fold {
 public:
  using Operation = Item (*)(const Item&, const Item&);

  explicit Fold(Operation operation) : operation_(operation) {}

  void add(Item value) {
    for (std::size_t carry = count_++; carry % 2 == 1; carry /= 2) {
      value = operation_(partial_.back(), value);
      partial_.pop_back();
    }
    partial_.push_back(std::move(value));
  }

  // `neutral` is for when nothing was added.
  Item result(const Item& neutral) const {
    if (partial_.empty()) return neutral;
    Item value = partial_.back();
    for (std::size_t i = partial_.size() - 1; i > 0; --i)
      value = operation_(partial_[i - 1], value);
    return value;
  }

 private:
  Operation operation_;
  // One for each bit that is set in the count.
  absl::InlinedVector<Item, 4> partial_;
  std::size_t count_ = 0;
};

}  // namespace xsparql::annotations
