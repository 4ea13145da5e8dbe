#pragma once

#include "runtime/model/sequence.hpp"

namespace xsparql {

class Array final : public Object {
 public:
  explicit Array(std::vector<Sequence> members) : members_(std::move(members)) {}

  std::span<const Sequence> members() const { return members_; }
  // Counts from 1, and throws FOAY0001 past either end.
  const Sequence& at(std::int64_t position) const;

 private:
  std::vector<Sequence> members_;
};

inline Item array_item(std::vector<Sequence> members) {
  return Item::of_object(Type::array, *make<Array>(std::move(members)));
}

}  // namespace xsparql
