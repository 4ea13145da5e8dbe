#include "runtime/model/calendar.hpp"

#include <algorithm>
#include <array>

namespace xsparql {
namespace {

constexpr int zone_bits = 11;
// Stored zones count from here, which leaves 0 for none.
constexpr int zone_bias = 1 << (zone_bits - 1);
constexpr std::int64_t leap_reference_year = 1972;

constexpr bool is_leap_year(std::int64_t year) {
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

constexpr std::int64_t first_day_of_year(std::int64_t year) {
  const auto leap_years_through = [](std::int64_t last) {
    return floor_divide(last, 4) - floor_divide(last, 100) + floor_divide(last, 400);
  };
  return (year - 1970) * 365 + leap_years_through(year - 1) - leap_years_through(1969);
}

// Month 13 gives the length of the year.
int days_before_month(std::int64_t year, int month) {
  static constexpr std::array<int, 13> common_year{0,   31,  59,  90,  120, 151, 181,
                                                   212, 243, 273, 304, 334, 365};
  return common_year.at(month - 1) + (month > 2 && is_leap_year(year) ? 1 : 0);
}

int days_in_month(std::int64_t year, int month) {
  return days_before_month(year, month + 1) - days_before_month(year, month);
}

Calendar::Fields date_of_day(std::int64_t day) {
  constexpr std::int64_t days_in_400_years = 146'097;
  // Each estimate is at most one too high, and never too low.
  std::int64_t year = 1970 + floor_divide((day + 2) * 400, days_in_400_years);
  if (first_day_of_year(year) > day) --year;
  const auto day_of_year = static_cast<int>(day - first_day_of_year(year));
  int month = std::min(day_of_year / 29, 11) + 1;
  if (days_before_month(year, month) > day_of_year) --month;
  return {.year = year, .month = month, .day = day_of_year - days_before_month(year, month) + 1};
}

void fill_missing_fields(Type type, Calendar::Fields& fields) {
  if (!has_year(type)) fields.year = leap_reference_year;
  if (!has_month(type)) fields.month = type == Type::g_year ? 1 : 12;
  if (!has_day(type)) fields.day = type == Type::time ? 31 : 1;
  if (!has_clock(type)) fields.hour = fields.minute = fields.second = fields.nanosecond = 0;
}

bool are_valid_fields(const Calendar::Fields& fields) {
  const auto within = [](std::int64_t value, std::int64_t first, std::int64_t last) {
    return value >= first && value <= last;
  };
  const bool is_on_the_hour = fields.minute == 0 && fields.second == 0 && fields.nanosecond == 0;
  return within(fields.month, 1, 12) &&
         within(fields.day, 1, days_in_month(fields.year, fields.month)) &&
         within(fields.hour, 0, is_on_the_hour ? 24 : 23) && within(fields.minute, 0, 59) &&
         within(fields.second, 0, 59) && within(fields.nanosecond, 0, nanoseconds_per_second - 1) &&
         within(fields.zone.value_or(0), -Calendar::largest_zone, Calendar::largest_zone);
}

constexpr bool is_supported_year(Int128 year) {
  return year >= -Calendar::largest_year && year <= Calendar::largest_year;
}

Int128 zone_nanoseconds(int minutes) { return Int128{minutes} * 60 * nanoseconds_per_second; }

}  // namespace

std::int64_t day_number(std::int64_t year, int month, int day) {
  return first_day_of_year(year) + days_before_month(year, month) + day - 1;
}

Calendar Calendar::of(const Item& item) {
  Calendar value;
  value.type_ = item.type();
  value.seconds_ = item.word() >> zone_bits;
  value.nanosecond_ = static_cast<std::int32_t>(item.extra());
  const auto zone = static_cast<int>(item.word() & ((1 << zone_bits) - 1));
  if (zone != 0) value.zone_ = zone - zone_bias;
  return value;
}

Item Calendar::item() const {
  return Item::scalar(type_, (seconds_ << zone_bits) | (zone_ ? *zone_ + zone_bias : 0),
                      static_cast<std::uint32_t>(nanosecond_));
}

Checked<Calendar> Calendar::make(Type type, Fields fields) {
  fill_missing_fields(type, fields);
  if (!are_valid_fields(fields)) return ValueFault::malformed;
  if (type == Type::date_time_stamp && !fields.zone) return ValueFault::malformed;
  if (type == Type::time) fields.hour %= 24;
  const bool ends_year = fields.hour == 24 && fields.month == 12 && fields.day == 31;
  if (!is_supported_year(fields.year) || (ends_year && fields.year == largest_year)) {
    return ValueFault::calendar_range;
  }
  Calendar value;
  value.type_ = type;
  value.seconds_ = day_number(fields.year, fields.month, fields.day) * seconds_per_day +
                   ((fields.hour * 60 + fields.minute) * 60 + fields.second);
  value.nanosecond_ = fields.nanosecond;
  value.zone_ = fields.zone;
  return value;
}

Checked<Calendar> Calendar::at_local_time(Type type, Int128 nanoseconds, Zone zone) {
  Int128 seconds = floor_divide(nanoseconds, nanoseconds_per_second);
  if (type == Type::time) seconds = floor_modulo(seconds, seconds_per_day);
  constexpr std::int64_t first = first_day_of_year(-largest_year) * seconds_per_day;
  constexpr std::int64_t end = first_day_of_year(largest_year + 1) * seconds_per_day;
  if (seconds < first || seconds >= end) return ValueFault::calendar_range;
  Calendar moment;
  moment.seconds_ = static_cast<std::int64_t>(seconds);
  moment.nanosecond_ = static_cast<std::int32_t>(floor_modulo(nanoseconds, nanoseconds_per_second));
  moment.zone_ = zone;
  if (primitive_type(type) == Type::date_time) return moment;
  return make(type, moment.fields());
}

Checked<Calendar> Calendar::at_instant(Int128 nanoseconds) {
  return at_local_time(Type::date_time, nanoseconds, 0);
}

Calendar::Fields Calendar::fields() const {
  Fields fields = date_of_day(day());
  const auto second_of_day = static_cast<int>(floor_modulo(seconds_, seconds_per_day));
  fields.hour = second_of_day / 3600;
  fields.minute = second_of_day / 60 % 60;
  fields.second = second_of_day % 60;
  fields.nanosecond = nanosecond_;
  fields.zone = zone_;
  return fields;
}

Int128 Calendar::instant() const { return local_time() - zone_nanoseconds(zone_.value_or(0)); }

Checked<Calendar> Calendar::plus(const Duration& duration) const {
  Int128 local = local_time() + duration.nanoseconds();
  if (duration.months() != 0) {
    const Fields from = fields();
    const Int128 months = Int128{from.year} * 12 + (from.month - 1) + duration.months();
    if (!is_supported_year(floor_divide(months, 12))) return ValueFault::calendar_range;
    const auto year = static_cast<std::int64_t>(floor_divide(months, 12));
    const int month = static_cast<int>(floor_modulo(months, 12)) + 1;
    const std::int64_t to = day_number(year, month, std::min(from.day, days_in_month(year, month)));
    local += Int128{to - day()} * seconds_per_day * nanoseconds_per_second;
  }
  return at_local_time(type_, local, zone_);
}

Checked<Calendar> Calendar::in_zone(Zone zone) const {
  return at_local_time(type_, local_time() + (zone && zone_ ? zone_nanoseconds(*zone - *zone_) : 0),
                       zone);
}

}  // namespace xsparql
