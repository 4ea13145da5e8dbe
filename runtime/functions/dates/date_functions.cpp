// The clock, time zones, and making dates from parts.

#include "runtime/functions/binding.hpp"
#include "runtime/functions/dates/ietf_date.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/value_errors.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using ZoneDuration = One<Type::day_time_duration>;

template <Type Kind>
One<Kind> current_moment(const Call& call) {
  return cast(call.context.now(), Kind);
}

ZoneDuration fn_implicit_timezone() { return Duration().item(Type::day_time_duration); }

Calendar::Zone zone_argument(const std::optional<ZoneDuration>& zone) {
  if (!zone) return std::nullopt;
  constexpr std::int64_t minute = 60 * nanoseconds_per_second;
  const Int128 length = Duration::of(*zone).nanoseconds();
  const Int128 minutes = length / minute;
  if (length % minute != 0 || minutes < -Calendar::largest_zone ||
      minutes > Calendar::largest_zone) {
    throw Error("FODT0003", "{} is not a time zone", string_of(*zone))
        .hint("give whole minutes, from -PT14H to PT14H");
  }
  return static_cast<int>(minutes);
}

template <Type Kind>
std::optional<One<Kind>> adjusted_to_zone(const std::optional<One<Kind>>& value,
                                          const Trailing<std::optional<ZoneDuration>>& zone) {
  if (!value) return std::nullopt;
  const auto adjusted = Calendar::of(*value).in_zone(zone ? zone_argument(*zone) : 0);
  if (!adjusted) {
    throw range_error(adjusted.fault(), fmt::format("{} in that time zone", string_of(*value)));
  }
  return adjusted->item();
}

std::optional<One<Type::date_time>> fn_date_time(const std::optional<One<Type::date>>& date,
                                                 const std::optional<One<Type::time>>& time) {
  if (!date || !time) return std::nullopt;
  const Calendar::Fields day = Calendar::of(*date).fields();
  Calendar::Fields fields = Calendar::of(*time).fields();
  if (day.zone && fields.zone && day.zone != fields.zone) {
    throw Error("FORG0008", "the date {} and the time {} are in different time zones",
                string_of(*date), string_of(*time))
        .hint("change one with adjust-time-to-timezone()");
  }
  fields.year = day.year;
  fields.month = day.month;
  fields.day = day.day;
  if (day.zone) fields.zone = day.zone;
  return Calendar::make(Type::date_time, fields)->item();
}

std::optional<One<Type::date_time>> fn_parse_ietf_date(std::optional<std::string_view> text) {
  if (!text) return std::nullopt;
  if (const auto value = parse_ietf_date(*text)) return value->item();
  throw Error("FORG0010", "{} is not a valid date in the style of mail and HTTP", excerpt(*text))
      .hint("write it as in Wed, 06 Jun 1994 07:29:35 GMT; xs:dateTime() reads ISO dates");
}

}  // namespace

void add_date_functions(FunctionLibrary& library) {
  library.add<current_moment<Type::date_time_stamp>>(
      {.name = "fn:current-dateTime", .summary = "The moment at which the run began, in UTC."});
  library.add<current_moment<Type::date>>(
      {.name = "fn:current-date", .summary = "The date on which the run began, in UTC."});
  library.add<current_moment<Type::time>>(
      {.name = "fn:current-time", .summary = "The time at which the run began, in UTC."});
  library.add<fn_implicit_timezone>(
      {.name = "fn:implicit-timezone",
       .summary = "The time zone assumed for a value that has none, which is always UTC."});
  library.add<adjusted_to_zone<Type::date_time>>(
      {.name = "fn:adjust-dateTime-to-timezone",
       .summary = "Moves a date and time to a time zone, or removes its zone if given ()."});
  library.add<adjusted_to_zone<Type::date>>(
      {.name = "fn:adjust-date-to-timezone",
       .summary = "Moves a date to a time zone, or removes its zone if given ()."});
  library.add<adjusted_to_zone<Type::time>>(
      {.name = "fn:adjust-time-to-timezone",
       .summary = "Moves a time to a time zone, or removes its zone if given ()."});
  library.add<fn_date_time>({.name = "fn:dateTime", .summary = "Joins a date and a time."});
  library.add<fn_parse_ietf_date>(
      {.name = "fn:parse-ietf-date",
       .summary = "Reads a date and time as mail and HTTP headers write it."});
}

}  // namespace xsparql
