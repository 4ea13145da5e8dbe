// The parts of dates, times and durations.

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/calendar.hpp"

namespace xsparql {
namespace {

template <Type Kind, auto Field>
std::optional<std::int64_t> calendar_field(const std::optional<One<Kind>>& value) {
  if (!value) return std::nullopt;
  return Calendar::of(*value).fields().*Field;
}

Item seconds_item(std::int64_t seconds, std::int64_t nanoseconds) {
  return Decimal(seconds * nanoseconds_per_second + nanoseconds, 9).item();
}

template <Type Kind>
std::optional<One<Type::decimal>> calendar_seconds(const std::optional<One<Kind>>& value) {
  if (!value) return std::nullopt;
  const Calendar::Fields fields = Calendar::of(*value).fields();
  return seconds_item(fields.second, fields.nanosecond);
}

template <Type Kind>
std::optional<One<Type::day_time_duration>> calendar_zone(const std::optional<One<Kind>>& value) {
  const Calendar::Zone zone = value ? Calendar::of(*value).zone() : std::nullopt;
  if (!zone) return std::nullopt;
  return Duration::from_seconds(std::int64_t{*zone} * 60).item(Type::day_time_duration);
}

template <auto Field>
std::optional<std::int64_t> duration_field(const std::optional<One<Type::duration>>& value) {
  if (!value) return std::nullopt;
  return Duration::of(*value).fields().*Field;
}

std::optional<One<Type::decimal>> duration_seconds(
    const std::optional<One<Type::duration>>& value) {
  if (!value) return std::nullopt;
  const Duration::Fields fields = Duration::of(*value).fields();
  return seconds_item(fields.seconds, fields.nanoseconds);
}

void add_calendar_components(FunctionLibrary& library) {
  using Fields = Calendar::Fields;
  library.add<calendar_field<Type::date_time, &Fields::year>>(
      {.name = "fn:year-from-dateTime", .summary = "The year of a date and time."});
  library.add<calendar_field<Type::date_time, &Fields::month>>(
      {.name = "fn:month-from-dateTime", .summary = "The month of a date and time, from 1 to 12."});
  library.add<calendar_field<Type::date_time, &Fields::day>>(
      {.name = "fn:day-from-dateTime", .summary = "The day of the month of a date and time."});
  library.add<calendar_field<Type::date_time, &Fields::hour>>(
      {.name = "fn:hours-from-dateTime", .summary = "The hour of a date and time, from 0 to 23."});
  library.add<calendar_field<Type::date_time, &Fields::minute>>(
      {.name = "fn:minutes-from-dateTime", .summary = "The minutes of a date and time."});
  library.add<calendar_seconds<Type::date_time>>(
      {.name = "fn:seconds-from-dateTime",
       .summary = "The seconds of a date and time, with fraction."});
  library.add<calendar_zone<Type::date_time>>(
      {.name = "fn:timezone-from-dateTime",
       .summary = "The time zone of a date and time, if it has one."});

  library.add<calendar_field<Type::date, &Fields::year>>(
      {.name = "fn:year-from-date", .summary = "The year of a date."});
  library.add<calendar_field<Type::date, &Fields::month>>(
      {.name = "fn:month-from-date", .summary = "The month of a date, from 1 to 12."});
  library.add<calendar_field<Type::date, &Fields::day>>(
      {.name = "fn:day-from-date", .summary = "The day of the month of a date."});
  library.add<calendar_zone<Type::date>>(
      {.name = "fn:timezone-from-date", .summary = "The time zone of a date, if it has one."});

  library.add<calendar_field<Type::time, &Fields::hour>>(
      {.name = "fn:hours-from-time", .summary = "The hour of a time, from 0 to 23."});
  library.add<calendar_field<Type::time, &Fields::minute>>(
      {.name = "fn:minutes-from-time", .summary = "The minutes of a time."});
  library.add<calendar_seconds<Type::time>>(
      {.name = "fn:seconds-from-time", .summary = "The seconds of a time, with fraction."});
  library.add<calendar_zone<Type::time>>(
      {.name = "fn:timezone-from-time", .summary = "The time zone of a time, if it has one."});
}

void add_duration_components(FunctionLibrary& library) {
  using Fields = Duration::Fields;
  library.add<duration_field<&Fields::years>>(
      {.name = "fn:years-from-duration",
       .summary = "The whole years in the months of a duration."});
  library.add<duration_field<&Fields::months>>(
      {.name = "fn:months-from-duration", .summary = "The months of a duration beyond its years."});
  library.add<duration_field<&Fields::days>>(
      {.name = "fn:days-from-duration",
       .summary = "The whole days of a duration, apart from its months."});
  library.add<duration_field<&Fields::hours>>(
      {.name = "fn:hours-from-duration", .summary = "The hours of a duration beyond its days."});
  library.add<duration_field<&Fields::minutes>>(
      {.name = "fn:minutes-from-duration",
       .summary = "The minutes of a duration beyond its hours."});
  library.add<duration_seconds>(
      {.name = "fn:seconds-from-duration",
       .summary = "The seconds of a duration beyond its minutes, with fraction."});
}

}  // namespace

void add_date_component_functions(FunctionLibrary& library) {
  add_calendar_components(library);
  add_duration_components(library);
}

}  // namespace xsparql
