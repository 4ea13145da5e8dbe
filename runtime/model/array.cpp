#include "runtime/model/array.hpp"

#include "runtime/model/error.hpp"

namespace xsparql {

const Sequence& Array::at(std::int64_t position) const {
  if (position < 1 || static_cast<std::uint64_t>(position) > members_.size()) {
    throw Error("FOAY0001", "an array of {} members has no member {}", members_.size(), position);
  }
  return members_[static_cast<std::size_t>(position - 1)];
}

}  // namespace xsparql
