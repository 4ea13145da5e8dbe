#include "runtime/annotations/temporal.hpp"

#include <absl/hash/hash.h>

#include <algorithm>
#include <limits>

#include "runtime/annotations/form.hpp"
#include "runtime/annotations/ordering.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

using Intervals = std::span<const Interval>;

bool is_within(Intervals inner, Intervals outer) {
  auto cover = outer.begin();
  for (const Interval& interval : inner) {
    cover = std::partition_point(cover, outer.end(),
                                 [&](const Interval& other) { return other.end < interval.end; });
    if (cover == outer.end() || cover->start > interval.start) return false;
  }
  return true;
}

Times union_of(Intervals a, Intervals b, Scale scale) {
  Times result{scale};
  auto& merged = result.intervals;
  for (auto x = a.begin(), y = b.begin(); x != a.end() || y != b.end();) {
    const Interval& next = y == b.end() || (x != a.end() && x->start < y->start) ? *x++ : *y++;
    if (merged.empty() || merged.back().end < next.start) {
      merged.push_back(next);
    } else {
      merged.back().end = std::max(merged.back().end, next.end);
    }
  }
  return result;
}

Times intersection_of(Intervals a, Intervals b, Scale scale) {
  Times result{scale};
  for_each_overlap(a, b, [&](const Interval& x, const Interval& y) {
    result.intervals.push_back({std::max(x.start, y.start), std::min(x.end, y.end)});
  });
  return result;
}

// Orders ends of any scales. A date equals the date-time at which it starts.
std::pair<int, Point> end_key(Point point, Scale scale) {
  if (!is_finite(point)) return {point < 0 ? -1 : std::numeric_limits<int>::max(), 0};
  return {static_cast<int>(scale == Scale::date ? Scale::date_time : scale), point};
}

// These are combined millions of times, so a result that equals an operand is that operand.
class TemporalDomain final : public DomainOf<Times> {
 public:
  TemporalDomain() : DomainOf("temporal", {}, {.intervals = {{-endless, endless}}}) {}

  Item oplus(const Item& a, const Item& b) const override {
    return on_common_scale(content(a), content(b), [&](Intervals x, Intervals y, Scale scale) {
      if (is_within(y, x)) return a;
      return is_within(x, y) ? b : make_canonical(union_of(x, y, scale));
    });
  }

  Item otimes(const Item& a, const Item& b) const override {
    return on_common_scale(content(a), content(b), [&](Intervals x, Intervals y, Scale scale) {
      if (is_within(x, y)) return a;
      return is_within(y, x) ? b : make_canonical(intersection_of(x, y, scale));
    });
  }

  bool is_below(const Item& a, const Item& b) const override {
    return on_common_scale(content(a), content(b),
                           [](Intervals x, Intervals y, Scale) { return is_within(x, y); });
  }

  // What ends earlier comes first; of two that end together, the shorter.
  std::weak_ordering order(const Item& a, const Item& b) const override {
    const Times& x = content(a);
    const Times& y = content(b);
    return order_from_the_back(x.intervals, y.intervals, [&](const Interval& i, const Interval& j) {
      const auto by_end = end_key(i.end, x.scale) <=> end_key(j.end, y.scale);
      return std::is_neq(by_end) ? by_end : end_key(j.start, y.scale) <=> end_key(i.start, x.scale);
    });
  }

  std::size_t hash(const Item& value) const override {
    const Intervals intervals = content(value).intervals;
    return absl::HashOf(
        std::string_view(reinterpret_cast<const char*>(intervals.data()), intervals.size_bytes()));
  }

  Item read(const Form& form, const Notation& notation) const override {
    if (form.kind != Form::Kind::list || form.parts.empty() || form.parts.size() > 2) {
      throw Error("", "expected an interval, but found {}", form.describe()).hint(temporal_hint);
    }
    const End start = read_end(form.parts.front(), notation.now);
    const End end = read_end(form.parts.back(), notation.now);
    const Scale scale = common_scale(start.scale, end.scale);
    const auto settled = [&](const End& written) {
      return written.scale == Scale::now ? now_on_scale(written.point, scale) : written.point;
    };
    const Interval interval{settled(start), settled(end)};
    if (interval.start > interval.end) {
      throw Error("", "the interval ends before it starts").hint("write the earlier end first");
    }
    if (interval.start == endless || interval.end == -endless) {
      throw Error("", "the interval holds no time")
          .hint("-inf can only start one, and +inf end one");
    }
    return make({scale, {interval}});
  }

  void print(const Item& value, std::string& text) const override {
    const Times& times = content(value);
    if (times.intervals.size() != 1) text += '{';
    for (const Interval& interval : times.intervals) {
      text += &interval == times.intervals.data() ? "[" : ",[";
      print_end({interval.start, times.scale}, text);
      text += ',';
      print_end({interval.end, times.scale}, text);
      text += ']';
    }
    if (times.intervals.size() != 1) text += '}';
  }

 private:
  // ⊥ and ⊤ have no scale.
  Item make_canonical(Times times) const {
    if (times.intervals.empty()) return bottom();
    const Interval& first = times.intervals.front();
    return first.start == -endless && first.end == endless ? top() : make(std::move(times));
  }
};

}  // namespace

const DomainOf<Times>& temporal_domain() {
  static const TemporalDomain domain;
  return domain;
}

Times settle(Times times, Scale scale) {
  if (times.scale != Scale::now) return times;
  for (Interval& interval : times.intervals) {
    if (is_finite(interval.start)) interval.start = now_on_scale(interval.start, scale);
    if (is_finite(interval.end)) interval.end = now_on_scale(interval.end, scale);
  }
  times.scale = scale;
  return times;
}

Item total_length(const Times& times) {
  Point length = 0;
  for (const Interval& interval : times.intervals) {
    if (!is_finite(interval.start) || !is_finite(interval.end)) {
      return end_item({endless, Scale::none});
    }
    length += interval.end - interval.start;
  }
  return point_number(length);
}

}  // namespace xsparql::annotations
