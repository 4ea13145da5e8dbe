#pragma once

#include "runtime/model/sequence.hpp"

namespace xsparql {

// An immutable array. Those made from it by slice() and append() share its members.
class Array final : public Object {
 public:
  explicit Array(std::vector<Sequence> members) : slots_(std::move(members)), members_(slots_) {}

  std::span<const Sequence> members() const { return members_; }
  // Counts from 1, and throws FOAY0001 past either end.
  const Sequence& at(std::int64_t position) const;

  // In constant time. The range counts from 0, and must lie inside the array.
  Item slice(std::size_t start, std::size_t count) const;
  // In amortised constant time, if each array is extended once.
  Item append(Sequence member) const;

 private:
  const Array& owner() const { return owner_ ? *owner_ : *this; }
  Item view(std::span<const Sequence> members) const;
  bool may_be_held_by(const Sequence& value) const;

  // The last `spare_` slots are part of no array yet, so filling one changes none.
  mutable std::vector<Sequence> slots_;
  mutable std::atomic<std::size_t> spare_{0};
  // Whose slots the members are, if not this array's.
  Ref<const Array> owner_;
  std::span<const Sequence> members_;
};

inline Item array_item(std::vector<Sequence> members) {
  return Item::of_new<Array>(Type::array, std::move(members));
}

}  // namespace xsparql
