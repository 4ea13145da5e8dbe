#pragma once

#include <span>
#include <vector>

#include "runtime/model/item.hpp"

namespace xsparql {

// The value of any expression or variable. It takes 16 bytes and copies in constant time, and
// with at most one item it allocates nothing.
class Sequence {
 public:
  Sequence() = default;
  // An absent item gives the empty sequence.
  Sequence(Item item) : head_(std::move(item)) {}
  explicit Sequence(std::vector<Item> items);

  bool empty() const { return head_.is_absent(); }
  bool is_single() const { return !empty() && !is_list(); }
  std::size_t size() const { return items().size(); }
  std::span<const Item> items() const {
    if (is_list()) return head_.object<List>().view;
    return {&head_, empty() ? 0U : 1U};
  }
  const Item* begin() const { return items().data(); }
  const Item* end() const { return begin() + size(); }
  const Item& operator[](std::size_t index) const { return items()[index]; }
  // Absent if the sequence is empty.
  const Item& first() const { return is_list() ? items().front() : head_; }
  Item take_first() && {
    if (is_list()) return first();
    return std::move(head_);
  }

  // Both take amortised constant time for each item added, unless the sequence is shared.
  void push_back(Item item);
  void append(const Sequence& other);
  // Shares the items. The range must lie inside the sequence.
  Sequence slice(std::size_t start, std::size_t count) const;

  bool is_identical(const Sequence& other) const { return head_.is_identical(other.head_); }

 private:
  // Two items or more: its own, or a part of those of `whole`.
  struct List final : Object {
    std::vector<Item> owned;
    Item whole;
    std::span<const Item> view;
  };

  bool is_list() const { return head_.type() == Type::internal; }
  List& growable_list(std::size_t more);

  Item head_;
};

}  // namespace xsparql
