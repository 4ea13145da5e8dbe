#include "runtime/annotations/time_point.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include "runtime/annotations/form.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::annotations {
namespace {

constexpr std::uint32_t point_places = 18;
constexpr std::size_t most_whole_digits = 19;
constexpr std::int64_t point_unit = 1'000'000'000'000'000'000;
constexpr std::int64_t point_nanosecond = point_unit / nanoseconds_per_second;
constexpr Point point_day = Point{point_unit} * seconds_per_day;

Point time_of_day(Point instant) { return (instant % point_day + point_day) % point_day; }

std::string_view scale_name(Scale scale) {
  if (scale == Scale::number) return "numbers";
  return scale == Scale::time_of_day ? "times of day" : "dates";
}

std::optional<Point> read_infinity(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  if (text != "∞" && !equal_ignoring_ascii_case(text, "inf")) return std::nullopt;
  return is_negative ? -endless : endless;
}

Point numeral_point(std::string_view numeral) {
  const bool is_negative = numeral.starts_with('-');
  std::string_view whole = numeral.substr(0, numeral.find('.'));
  std::string_view fraction = numeral.substr(std::min(whole.size() + 1, numeral.size()));
  whole.remove_prefix(std::min(whole.find_first_not_of("+-0"), whole.size()));
  fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
  if (whole.size() > most_whole_digits || fraction.size() > point_places) {
    throw Error("", "{} has too many digits", excerpt(numeral))
        .hint(fmt::format("an end may have {} digits before the point and {} after it",
                          most_whole_digits, point_places));
  }
  std::uint64_t units = 0;
  std::from_chars(whole.data(), whole.data() + whole.size(), units);
  Point point = Point{units} * point_unit;
  std::int64_t weight = point_unit;
  for (const char digit : fraction) point += Point{digit - '0'} * (weight /= 10);
  return is_negative ? -point : point;
}

// XSD wants a `T` and seconds, which people leave out.
std::string as_xsd_spells_it(std::string_view written) {
  std::string text(written);
  std::replace(text.begin(), text.end(), ' ', 'T');
  const std::size_t clock = text.find('T') + 1;
  if (text.size() >= clock + 5 && text[clock + 2] == ':' && text[clock + 5] != ':') {
    text.insert(clock + 5, ":00");
  }
  return text;
}

std::optional<End> read_calendar_end(std::string_view written) {
  const std::string text = as_xsd_spells_it(written);
  if (text == "24:00:00") return End{point_day, Scale::time_of_day};
  for (const Type type : {Type::date, Type::date_time, Type::time}) {
    const Checked<Calendar> value = Calendar::parse(text, type);
    if (!value) continue;
    const Point instant = value->instant() * point_nanosecond;
    if (type == Type::time) return End{time_of_day(instant), Scale::time_of_day};
    if (!Calendar::at_instant(value->instant())) return std::nullopt;
    // In another zone, a date starts in the middle of a day.
    const bool is_date = type == Type::date && time_of_day(instant) == 0;
    return End{instant, is_date ? Scale::date : Scale::date_time};
  }
  return std::nullopt;
}

Calendar end_calendar(End end) {
  const Calendar instant = *Calendar::at_instant(end.point / point_nanosecond);
  if (end.scale != Scale::date && end.scale != Scale::time_of_day) return instant;
  Calendar::Fields fields = instant.fields();
  fields.zone.reset();
  return *Calendar::make(end.scale == Scale::date ? Type::date : Type::time, fields);
}

}  // namespace

Scale common_scale(Scale a, Scale b) {
  const auto [low, high] = std::minmax(a, b);
  // As a date, `now` would be cut back to midnight.
  if (low == Scale::now && high == Scale::date) return Scale::date_time;
  if (low == high || low <= Scale::now || (low == Scale::date && high == Scale::date_time)) {
    return high;
  }
  throw Error("", "intervals cannot mix {} and {}", scale_name(a), scale_name(b))
      .hint(
          "write all ends alike: as numbers [2008,2012], as dates [\"2008-01-01\",\"2012-12-31\"] "
          "or as times of day [\"13:48\",\"14:34\"]; -inf, +inf and now go with any");
}

Point now_on_scale(Point now, Scale scale) {
  switch (scale) {
    case Scale::number: return Point{end_calendar({now, Scale::now}).fields().year} * point_unit;
    case Scale::time_of_day: return time_of_day(now);
    default: return now;
  }
}

End read_end(const Form& form, const Item& now) {
  if (const auto numeral = plain_numeral(form.text))
    return {numeral_point(*numeral), Scale::number};
  if (const auto infinity = read_infinity(form.text)) return {*infinity, Scale::none};
  if (equal_ignoring_ascii_case(form.text, "now")) {
    if (now.is_absent()) throw Error("", "the current time is not known here");
    return {Calendar::of(now).instant() * point_nanosecond, Scale::now};
  }
  const std::optional<End> end = read_calendar_end(form.text);
  if (!end) {
    throw Error("", "expected a number, a date or a time of day, but found {}", form.describe())
        .hint(temporal_hint);
  }
  if (form.kind == Form::Kind::word) {
    throw Error("", "a date or a time of day needs quotes")
        .hint(fmt::format("write \"{}\"", form.text));
  }
  return *end;
}

bool looks_like_time(std::string_view word) {
  return word.find_first_of("+-.0123456789") == 0 || read_infinity(word) ||
         equal_ignoring_ascii_case(word, "now");
}

void print_end(End end, std::string& text) {
  if (!is_finite(end.point)) {
    text += end.point < 0 ? "-inf" : "+inf";
  } else if (end.scale == Scale::now) {
    text += "now";
  } else if (end.scale == Scale::number) {
    Decimal::of(point_number(end.point)).append_to(text);
  } else if (end.scale == Scale::time_of_day && end.point == point_day) {
    text += "\"24:00:00\"";
  } else {
    text += '"';
    end_calendar(end).append_to(text);
    text += '"';
  }
}

Item end_item(End end) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (!is_finite(end.point)) return Item::floating(end.point < 0 ? -infinity : infinity);
  return end.scale == Scale::number ? point_number(end.point) : end_calendar(end).item();
}

Item point_number(Point point) {
  const Point units = point / point_unit;
  if (units * point_unit == point) return Decimal::from_wide(units).item(Type::integer);
  return Decimal::from_wide(point, point_places).item();
}

}  // namespace xsparql::annotations
