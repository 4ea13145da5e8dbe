#pragma once

#include <algorithm>
#include <vector>

#include "runtime/model/array.hpp"
#include "runtime/model/map.hpp"

namespace xsparql {

// Steps through items depth first, and into the maps and arrays that its user opens. It does not
// recurse, however deeply they nest.
class NestedItems {
 public:
  explicit NestedItems(const Sequence& items) { postpone(items); }

  // Null at the end.
  const Item* next() {
    if (pending_.empty()) return nullptr;
    const Item* item = pending_.back().data();
    pending_.back() = pending_.back().subspan(1);
    if (pending_.back().empty()) pending_.pop_back();
    return item;
  }

  // The members or values come next.
  void open(const Array& array) {
    for (std::size_t i = array.members().size(); i-- > 0;) postpone(array.members()[i]);
  }
  void open(const Map& map) {
    const auto before = static_cast<std::ptrdiff_t>(pending_.size());
    map.for_each([&](const Item&, const Sequence& value) { postpone(value); });
    std::reverse(pending_.begin() + before, pending_.end());
  }

 private:
  void postpone(const Sequence& items) {
    if (!items.empty()) pending_.push_back(items.items());
  }

  std::vector<std::span<const Item>> pending_;
};

}  // namespace xsparql
