#pragma once

#include <algorithm>
#include <compare>

namespace xsparql::annotations {

// Orders two sorted sets by the greatest member that only one of them has. For the intervals,
// clauses or tuples of two annotations, this extends ⪯.
template <class Range, class Compare>
std::weak_ordering order_from_the_back(const Range& a, const Range& b, Compare compare) {
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend(),
                                                compare);
}

}  // namespace xsparql::annotations
