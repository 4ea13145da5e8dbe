#pragma once

#include <string>

#include "runtime/model/decimal.hpp"

namespace xsparql::annotations {

struct Form;

// A place on the time line, exactly, in 10^-18 of its scale's unit.
using Point = Int128;
constexpr Point endless = Point{1} << 126U;
constexpr bool is_finite(Point point) { return point != endless && point != -endless; }

// What the finite ends of a temporal value are.
enum class Scale : std::uint8_t {
  none,  // It has none.
  now,   // All are `now`: a date-time, until it meets another scale and takes that.
  number,
  date,  // Seconds since 1970, as for date_time, with which it mixes.
  date_time,
  time_of_day,  // Seconds since midnight.
};

struct End {
  Point point;
  Scale scale;
};

// The scale on which ends of two meet. Throws if there is none.
Scale common_scale(Scale a, Scale b);
// `now` as this year, this instant or this time of day.
Point now_on_scale(Point now, Scale scale);

// Throws an Error that says how to write one. `now` is as in Notation.
End read_end(const Form& form, const Item& now);
// Whether a word is meant as an end, be it well-formed or not.
bool looks_like_time(std::string_view word);
void print_end(End end, std::string& text);
// A number, a date, a date-time or a time; an infinite xs:double if there is no end.
Item end_item(End end);
// An xs:integer or an xs:decimal.
Item point_number(Point point);

constexpr const char* temporal_hint =
    "write a time as [2008,2012], [2009], [2009,+inf], [\"2020-01-31\",now], "
    "[\"2020-01-31 13:48\",+inf] or [\"13:48\",\"14:34\"], and several as "
    "{[1980,2000],[2002,2010]}";

}  // namespace xsparql::annotations
