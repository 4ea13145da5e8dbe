#include "runtime/model/array.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "runtime/model/error.hpp"
#include "runtime/model/map.hpp"

namespace xsparql {

const Sequence& Array::at(std::int64_t position) const {
  if (position < 1 || static_cast<std::uint64_t>(position) > members_.size()) {
    throw Error("FOAY0001", "an array of {} members has no member {}", members_.size(), position);
  }
  return members_[static_cast<std::size_t>(position - 1)];
}

Item Array::view(std::span<const Sequence> members) const {
  const Ref<Array> array = make<Array>(std::vector<Sequence>());
  array->owner_ = Ref<const Array>(&owner());
  array->members_ = members;
  return Item::of_object(Type::array, *array);
}

Item Array::slice(std::size_t start, std::size_t count) const {
  return count == 0 ? array_item({}) : view(members_.subspan(start, count));
}

// Slots that held a reference to their own owner would never be freed. The search gives up once it
// has cost as much as the copy that it might save.
bool Array::may_be_held_by(const Sequence& value) const {
  std::size_t budget = members_.size();
  const auto afford = [&](std::size_t cost) {
    return cost <= std::exchange(budget, budget - cost);
  };
  absl::InlinedVector<const Sequence*, 16> pending{&value};
  while (!pending.empty()) {
    const Sequence& items = *pending.back();
    pending.pop_back();
    if (!afford(items.size())) return true;
    for (const Item& item : items) {
      if (item.type() == Type::function) return true;
      if (item.type() == Type::map) {
        const Map& map = item.object<Map>();
        if (!afford(map.size())) return true;
        map.for_each([&](const Item&, const Sequence& inner) { pending.push_back(&inner); });
      } else if (item.type() == Type::array) {
        const auto& array = item.object<Array>();
        if (&array.owner() == &owner() || !afford(array.members_.size())) return true;
        for (const Sequence& inner : array.members_) pending.push_back(&inner);
      }
    }
  }
  return false;
}

Item Array::append(Sequence member) const {
  const std::size_t size = members_.size();
  std::vector<Sequence>& slots = owner().slots_;
  const auto end = static_cast<std::size_t>(members_.data() + size - slots.data());
  std::size_t spare = slots.size() - end;
  if (spare > 0 && !may_be_held_by(member) &&
      owner().spare_.compare_exchange_strong(spare, spare - 1)) {
    slots[end] = std::move(member);
    return view({members_.data(), size + 1});
  }

  std::vector<Sequence> grown(size + 1 + size / 2);
  *std::copy(members_.begin(), members_.end(), grown.begin()) = std::move(member);
  const Ref<Array> array = make<Array>(std::move(grown));
  array->members_ = array->members_.first(size + 1);
  array->spare_ = size / 2;
  return Item::of_object(Type::array, *array);
}

}  // namespace xsparql
