#include <cstdlib>

#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/sources/context.hpp"

// The functions on dates and times, section 17.4.5 of SPARQL 1.1. Besides xsd:dateTime, each takes
// any type that has its field.
namespace xsparql::sparql {
namespace {

using DateFields = Calendar::Fields;

std::optional<Calendar> calendar_operand(const Operand& operand) {
  const Item value = operand.value();
  if (!is_calendar(value.type())) return std::nullopt;
  return Calendar::of(value);
}

template <bool (*HasField)(Type), auto Field>
Outcome date_field(const Operand& operand) {
  const auto date = calendar_operand(operand);
  if (!date || !HasField(date->type())) return std::nullopt;
  return Item::integer(date->fields().*Field);
}

Outcome date_seconds(const Operand& operand) {
  const auto date = calendar_operand(operand);
  if (!date || !has_clock(date->type())) return std::nullopt;
  const DateFields fields = date->fields();
  return Decimal(fields.second * nanoseconds_per_second + fields.nanosecond, 9).item();
}

Outcome zone_as_duration(const Operand& operand) {
  const auto date = calendar_operand(operand);
  const Calendar::Zone zone = date ? date->zone() : std::nullopt;
  if (!zone) return std::nullopt;
  return Duration::from_seconds(std::int64_t{*zone} * 60).item(Type::day_time_duration);
}

Outcome zone_as_text(const Operand& operand) {
  const auto date = calendar_operand(operand);
  if (!date) return std::nullopt;
  const Calendar::Zone zone = date->zone();
  if (!zone || *zone == 0) return Item::string(zone ? "Z" : "");
  const int minutes = std::abs(*zone);
  return Item::string(
      fmt::format("{}{:02}:{:02}", *zone < 0 ? '-' : '+', minutes / 60, minutes % 60));
}

Outcome start_of_run(const Call& call) { return call.context.now().as_type(Type::date_time); }

}  // namespace

void add_date_builtins(FunctionLibrary& library) {
  library.add<start_of_run>({.name = "sparql:now"});
  library.add<date_field<has_year, &DateFields::year>>({.name = "sparql:year"});
  library.add<date_field<has_month, &DateFields::month>>({.name = "sparql:month"});
  library.add<date_field<has_day, &DateFields::day>>({.name = "sparql:day"});
  library.add<date_field<has_clock, &DateFields::hour>>({.name = "sparql:hours"});
  library.add<date_field<has_clock, &DateFields::minute>>({.name = "sparql:minutes"});
  library.add<date_seconds>({.name = "sparql:seconds"});
  library.add<zone_as_duration>({.name = "sparql:timezone"});
  library.add<zone_as_text>({.name = "sparql:tz"});
}

}  // namespace xsparql::sparql
