#pragma once

#include <cstdint>

#include "runtime/model/item.hpp"

namespace xsparql {

// fn:sum and fn:avg, one atomic value at a time.
class RunningTotal {
 public:
  // An untyped value counts as a double. Throws FORG0006 unless the values are all numbers, or all
  // durations of one of the two subtypes.
  void add(const Item& value);

  // Both are absent until a value is added.
  const Item& sum() const { return sum_; }
  Item average() const;

 private:
  Item sum_;
  std::int64_t count_ = 0;
};

}  // namespace xsparql
