#include "runtime/annotations/allen.hpp"

namespace xsparql::annotations {
namespace {

Relation relation_between(const Interval& a, const Interval& b) {
  if (a.end < b.start) return Relation::before;
  if (b.end < a.start) return Relation::after;
  if (a.start == b.start) {
    if (a.end == b.end) return Relation::equals;
    return a.end < b.end ? Relation::starts : Relation::started_by;
  }
  if (a.end == b.end) return a.start > b.start ? Relation::finishes : Relation::finished_by;
  if (a.end == b.start) return Relation::meets;
  if (b.end == a.start) return Relation::met_by;
  if (a.start < b.start) return a.end < b.end ? Relation::overlaps : Relation::contains;
  return a.end < b.end ? Relation::during : Relation::overlapped_by;
}

bool is_wholly_before(std::span<const Interval> a, std::span<const Interval> b, Pairs pairs) {
  return pairs == Pairs::any ? a.front().end < b.back().start : a.back().end < b.front().start;
}

}  // namespace

bool are_related(const Times& a, Relation relation, Pairs pairs, const Times& b) {
  if (a.intervals.empty() || b.intervals.empty()) return false;
  return on_common_scale(a, b,
                         [&](std::span<const Interval> x, std::span<const Interval> y, Scale) {
                           if (relation == Relation::before) return is_wholly_before(x, y, pairs);
                           if (relation == Relation::after) return is_wholly_before(y, x, pairs);
                           // The other eleven need a shared point, so the pairs to look at are few.
                           std::size_t count = 0;
                           for_each_overlap(x, y, [&](const Interval& i, const Interval& j) {
                             if (relation_between(i, j) == relation) ++count;
                           });
                           return pairs == Pairs::any ? count > 0 : count == x.size() * y.size();
                         });
}

}  // namespace xsparql::annotations
