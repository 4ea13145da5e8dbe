#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/model/duration.hpp"

namespace xsparql {

// The proleptic Gregorian calendar, with a year 0. Day 0 is 1970-01-01.
std::int64_t day_number(std::int64_t year, int month, int day);

// Which fields a date or time type has.
constexpr bool has_year(Type t) {
  return is_among(t, Type::date_time, Type::g_year) && t != Type::time;
}
constexpr bool has_month(Type t) {
  return t != Type::time && t != Type::g_year && t != Type::g_day;
}
constexpr bool has_day(Type t) {
  return is_among(t, Type::date_time, Type::date) || is_among(t, Type::g_month_day, Type::g_day);
}
constexpr bool has_clock(Type t) {
  return is_among(t, Type::date_time, Type::date_time_stamp) || t == Type::time;
}

// A value of xs:dateTime, xs:date, xs:time or one of the g types, exact to the nanosecond. The
// fields that its type lacks are those by which XPath compares it: a time is on 1972-12-31.
//
// In an item, word() has the local time in seconds since 1970 above 11 bits for the time zone, and
// extra() has the nanoseconds.
class Calendar {
 public:
  static constexpr std::int64_t largest_year = 99'999'999;
  static constexpr int largest_zone = 14 * 60;
  // In minutes ahead of UTC.
  using Zone = std::optional<int>;

  struct Fields {
    std::int64_t year = 1970;
    int month = 1;
    int day = 1;
    int hour = 0;
    int minute = 0;
    int second = 0;
    std::int32_t nanosecond = 0;
    Zone zone;
  };

  Calendar() = default;
  static Calendar of(const Item& item);
  // Checks the fields that the type has, and ignores the others. 24:00:00 begins the next day.
  static Checked<Calendar> make(Type type, Fields fields);
  // The xs:dateTime in UTC, so many nanoseconds after 1970 began.
  static Checked<Calendar> at_instant(Int128 nanoseconds);
  // A lexical form without spaces. Digits past the nanoseconds are dropped.
  static Checked<Calendar> parse(std::string_view text, Type type);

  Item item() const;
  // As casting to xs:string gives it.
  void append_to(std::string& text) const;

  Type type() const { return type_; }
  Zone zone() const { return zone_; }
  Fields fields() const;
  // The day_number() of the local date.
  std::int64_t day() const { return floor_divide(seconds_, seconds_per_day); }
  // When it starts, in nanoseconds since 1970 in UTC. Without a time zone it is taken as UTC.
  Int128 instant() const;

  // These two are for xs:dateTime, xs:date and xs:time. A day that the new month lacks becomes its
  // last, and a time wraps round.
  Checked<Calendar> plus(const Duration& duration) const;
  // The same instant in another zone. If either zone is missing, the same local time.
  Checked<Calendar> in_zone(Zone zone) const;

 private:
  static Checked<Calendar> at_local_time(Type type, Int128 nanoseconds, Zone zone);
  Int128 local_time() const { return Int128{seconds_} * nanoseconds_per_second + nanosecond_; }

  Type type_ = Type::date_time;
  std::int64_t seconds_ = 0;
  std::int32_t nanosecond_ = 0;
  Zone zone_;
};

inline Checked<Item> checked_item(const Checked<Calendar>& value) {
  if (!value) return value.fault();
  return value->item();
}

}  // namespace xsparql
