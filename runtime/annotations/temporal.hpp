#pragma once

#include <absl/container/inlined_vector.h>

#include "runtime/annotations/domain.hpp"
#include "runtime/annotations/time_point.hpp"

namespace xsparql::annotations {

// Closed at both ends.
struct Interval {
  Point start;
  Point end;
};

// A temporal value. Its intervals are in order, and no two touch.
struct Times {
  Scale scale = Scale::none;
  absl::InlinedVector<Interval, 1> intervals;
};

const DomainOf<Times>& temporal_domain();
inline const Times& times_of(const Item& temporal) { return DomainOf<Times>::content(temporal); }

// Times that were written with `now` alone, on a scale that they meet. Others stay as they are.
Times settle(Times times, Scale scale);

// Calls `visit` with the intervals of both, made comparable. Throws if they cannot be.
template <class Visit>
auto on_common_scale(const Times& a, const Times& b, Visit visit) {
  const Scale scale = a.scale == b.scale ? a.scale : common_scale(a.scale, b.scale);
  if (a.scale != Scale::now && b.scale != Scale::now) return visit(a.intervals, b.intervals, scale);
  return visit(settle(a, scale).intervals, settle(b, scale).intervals, scale);
}

// Calls `visit` with each two intervals that share a point, in order.
template <class Visit>
void for_each_overlap(std::span<const Interval> a, std::span<const Interval> b, Visit visit) {
  for (auto x = a.begin(), y = b.begin(); x != a.end() && y != b.end();) {
    if (x->start <= y->end && y->start <= x->end) visit(*x, *y);
    ++(x->end < y->end ? x : y);
  }
}

// The intervals' lengths added up: a number, in seconds for dates and times. It may be infinite.
Item total_length(const Times& times);

}  // namespace xsparql::annotations
