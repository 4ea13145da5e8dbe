#include <cstdlib>

#include "runtime/functions/dates/english_names.hpp"
#include "runtime/functions/formats/date_picture.hpp"
#include "runtime/functions/formats/places.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/digits.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

void require_date_component(Type type, char component) {
  const bool is_of_clock = std::string_view("HhPmsf").find(component) != std::string_view::npos;
  const bool is_of_date = std::string_view("YMDdFWwE").find(component) != std::string_view::npos;
  if ((is_of_clock && !has_clock(type)) || (is_of_date && !has_day(type))) {
    throw Error("FOFD1350", "an {} has no component [{}]", type_name(type), component)
        .hint(component == 'm' || component == 'M' ? "[M] is the month, and [m] the minute" : "");
  }
}

class DateWriter {
 public:
  DateWriter(std::string& text, const Calendar& value, const DateStyle& style)
      : text_(text), value_(value), fields_(value.fields()), style_(style) {}

  void write(const DateMarker& marker) {
    require_date_component(value_.type(), marker.component);
    if (marker.component == 'Z' || marker.component == 'z') return write_zone(marker);
    if (marker.component == 'f') return write_fraction(marker);
    const std::size_t start = text_.size();
    if (marker.form == DateMarker::Form::name) {
      write_name(marker);
    } else {
      marker.numbering.append(text_, Decimal(number(marker)));
    }
    const std::size_t width = utf8::count(std::string_view(text_).substr(start));
    if (width < marker.min_width) text_.append(marker.min_width - width, ' ');
  }

 private:
  // Monday is 0.
  std::int64_t weekday() const { return floor_modulo(value_.day() + 3, 7); }

  // As ISO 8601 has it, a week belongs to the year, or the month, in which its Thursday falls.
  // The arguments are the first days of the previous period, this one and the next.
  std::int64_t week_in(std::int64_t previous, std::int64_t current, std::int64_t next) const {
    const std::int64_t thursday = value_.day() - weekday() + 3;
    if (thursday >= next) return 1;
    return (thursday - (thursday < current ? previous : current)) / 7 + 1;
  }
  std::int64_t year_start(int years_on) const { return day_number(fields_.year + years_on, 1, 1); }
  std::int64_t month_start(int months_on) const {
    const int months = fields_.month - 1 + months_on;
    return day_number(fields_.year + floor_divide(months, 12), floor_modulo(months, 12) + 1, 1);
  }

  std::int64_t year_digits(std::optional<std::size_t> count) const {
    const std::int64_t year = std::abs(fields_.year);
    if (!count) return year;
    std::int64_t modulus = 1;
    for (std::size_t i = 0; i < *count && modulus <= year; ++i) modulus *= 10;
    return year % modulus;
  }

  std::int64_t number(const DateMarker& marker) const {
    switch (marker.component) {
      case 'Y': return year_digits(marker.max_width);
      case 'M': return fields_.month;
      case 'D': return fields_.day;
      case 'd': return value_.day() - year_start(0) + 1;
      case 'F': return weekday() + 1;
      case 'W': return week_in(year_start(-1), year_start(0), year_start(1));
      case 'w': return week_in(month_start(-1), month_start(0), month_start(1));
      case 'H': return fields_.hour;
      case 'h': return (fields_.hour + 11) % 12 + 1;
      case 'm': return fields_.minute;
      default: return fields_.second;
    }
  }

  std::string_view name(char component) const {
    const bool is_iso = style_.calendar == DateStyle::System::iso;
    switch (component) {
      case 'M': return english::months.at(fields_.month - 1);
      case 'F': return english::weekdays.at(weekday());
      case 'P': return fields_.hour < 12 ? "am" : "pm";
      case 'C': return is_iso ? "iso" : "ad";
      default: break;
    }
    if (is_iso) return fields_.year < 0 ? "-" : "";
    return fields_.year > 0 ? "ad" : "bc";
  }

  void write_name(const DateMarker& marker) {
    std::string_view shown = name(marker.component);
    if (marker.max_width && shown.size() > *marker.max_width) {
      shown = shown.substr(
          0, std::clamp(english::short_name_length, marker.min_width, *marker.max_width));
    }
    append_in_case(text_, shown, marker.name_case);
  }

  // Digits that do not fit are cut off, not rounded.
  void write_fraction(const DateMarker& marker) {
    std::string digits;
    append_digits(digits, fields_.nanosecond, 9);
    digits.resize(std::min(digits.size(), marker.max_width.value_or(digits.size())));
    while (digits.ends_with('0')) digits.pop_back();
    marker.numbering.digits.append(text_, digits);
  }

  void write_zone(const DateMarker& marker) {
    const bool is_military = marker.form == DateMarker::Form::military_zone;
    if (!fields_.zone) {
      if (is_military) text_ += 'J';
      return;
    }
    const int minutes = *fields_.zone;
    const std::string name =
        marker.form == DateMarker::Form::name ? zone_abbreviation(value_, style_.place) : "";
    if (!name.empty()) {
      append_in_case(text_, ascii_lower(name), marker.name_case);
    } else if (is_military && minutes % 60 == 0 && std::abs(minutes) <= 12 * 60) {
      text_ += std::string_view("YXWVUTSRQPONZABCDEFGHIKLM").at(minutes / 60 + 12);
    } else if (minutes == 0 && marker.shows_utc_as_z) {
      text_ += 'Z';
    } else {
      if (marker.component == 'z') text_ += "GMT";
      write_offset(minutes, marker.numbering.digits);
    }
  }

  // One or two digits ask for the hours, with minutes only if there are any.
  void write_offset(int offset, const DigitPattern& pattern) {
    text_ += offset < 0 ? '-' : '+';
    const int hours = std::abs(offset) / 60;
    const int minutes = std::abs(offset) % 60;
    const auto write_part = [&](int value, std::size_t width) {
      DigitPattern{.zero = pattern.zero, .mandatory = width}.append(text_, std::to_string(value));
    };
    if (!pattern.separators.empty()) {
      const auto [position, character] = pattern.separators.front();
      write_part(hours, pattern.mandatory - std::min(position, pattern.mandatory));
      utf8::append(text_, character);
      write_part(minutes, 2);
    } else if (pattern.positions > 2) {
      write_part(hours * 100 + minutes, std::max<std::size_t>(pattern.mandatory, 3));
    } else {
      write_part(hours, pattern.mandatory);
      if (minutes == 0) return;
      text_ += ':';
      write_part(minutes, 2);
    }
  }

  std::string& text_;
  const Calendar& value_;
  Calendar::Fields fields_;
  const DateStyle& style_;
};

}  // namespace

void append_formatted_date(std::string& text, Calendar value, const DatePicture& picture,
                           const DateStyle& style) {
  value = local_time_at(value, style.place);
  DateWriter writer(text, value, style);
  for (const auto& part : picture) {
    if (const auto* marker = std::get_if<DateMarker>(&part)) {
      writer.write(*marker);
    } else {
      text += std::get<std::string>(part);
    }
  }
}

}  // namespace xsparql
