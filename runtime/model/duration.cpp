#include "runtime/model/duration.hpp"

#include <array>
#include <cstdlib>
#include <span>

#include "runtime/model/digits.hpp"

namespace xsparql {
namespace {

struct BoxedDuration final : Object {
  explicit BoxedDuration(Duration duration) : value(duration) {}
  Duration value;
};

struct DurationUnit {
  char letter;
  std::int64_t size;
};
constexpr std::array<DurationUnit, 2> month_units{{{'Y', 12}, {'M', 1}}};
constexpr std::array<DurationUnit, 1> day_units{{{'D', seconds_per_day}}};
constexpr std::array<DurationUnit, 2> clock_units{{{'H', 3600}, {'M', 60}}};

// A count that does not fit gives one that is out of any duration's range.
Int128 count_of_units(std::string_view digits) {
  const auto value = digits_value(digits);
  return value ? Int128{*value} : Int128{1} << 64;
}

// Reads such of the units as are there, in their order, and gives their total.
Int128 read_duration_units(DigitScanner& scanner, std::span<const DurationUnit> units) {
  Int128 total = 0;
  for (const auto& [letter, size] : units) {
    DigitScanner ahead = scanner;
    const std::string_view digits = ahead.digits();
    if (digits.empty() || !ahead.accept(letter)) continue;
    total += count_of_units(digits) * size;
    scanner = ahead;
  }
  return total;
}

// What follows the T, in nanoseconds.
std::optional<Int128> read_duration_clock(DigitScanner& scanner) {
  if (scanner.at_end()) return std::nullopt;
  const Int128 seconds = read_duration_units(scanner, clock_units);
  if (scanner.at_end()) return seconds * nanoseconds_per_second;
  const std::string_view whole = scanner.digits();
  const std::string_view fraction = scanner.accept('.') ? scanner.digits() : "0";
  if (whole.empty() || fraction.empty() || !scanner.accept('S')) return std::nullopt;
  return (seconds + count_of_units(whole)) * nanoseconds_per_second +
         fraction_as_nanoseconds(fraction);
}

void append_duration_unit(std::string& text, std::int64_t count, char letter) {
  if (count == 0) return;
  append_digits(text, std::abs(count));
  text += letter;
}

constexpr bool fits_int32(std::int64_t value) { return value == static_cast<std::int32_t>(value); }

}  // namespace

Duration Duration::of(const Item& item) {
  if (item.has_object()) return item.object<BoxedDuration>().value;
  const std::int64_t word = item.word();
  if (item.type() == Type::year_month_duration) return {word, 0};
  const bool has_both = item.type() == Type::duration;
  const Int128 seconds = has_both ? static_cast<std::int32_t>(word) : word;
  return {has_both ? word >> 32 : 0,
          seconds * nanoseconds_per_second + static_cast<std::int32_t>(item.extra())};
}

Checked<Duration> Duration::make(Int128 months, Int128 nanoseconds) {
  const auto fits = [](Int128 count) { return fits_int64(count) && fits_int64(-count); };
  if (!fits(months) || !fits(nanoseconds / nanoseconds_per_second)) {
    return ValueFault::duration_range;
  }
  return Duration(static_cast<std::int64_t>(months), nanoseconds);
}

Checked<Duration> Duration::from_seconds(const Decimal& seconds) {
  const Decimal whole = seconds.rounded(Rounding::toward_zero);
  const auto count = whole.to_int64();
  if (!count) return ValueFault::duration_range;
  const auto rest = (seconds - whole).shifted(9).rounded(Rounding::half_even).to_int64();
  return make(0, Int128{*count} * nanoseconds_per_second + rest.value_or(0));
}

Checked<Duration> Duration::parse(std::string_view text, Type type) {
  DigitScanner scanner(text);
  const int sign = scanner.accept('-') ? -1 : 1;
  if (!scanner.accept('P') || scanner.at_end()) return ValueFault::malformed;
  Int128 months = 0;
  Int128 nanoseconds = 0;
  if (type != Type::day_time_duration) months = read_duration_units(scanner, month_units);
  if (type != Type::year_month_duration) {
    nanoseconds = read_duration_units(scanner, day_units) * nanoseconds_per_second;
    const auto clock = scanner.accept('T') ? read_duration_clock(scanner) : 0;
    if (!clock) return ValueFault::malformed;
    nanoseconds += *clock;
  }
  if (!scanner.at_end()) return ValueFault::malformed;
  return make(sign * months, sign * nanoseconds);
}

Item Duration::item(Type type) const {
  if (type == Type::year_month_duration) return Item::scalar(type, months_);
  const auto seconds = static_cast<std::int64_t>(nanoseconds_ / nanoseconds_per_second);
  const auto rest = static_cast<std::uint32_t>(nanoseconds_ % nanoseconds_per_second);
  if (type == Type::day_time_duration) return Item::scalar(type, seconds, rest);
  if (fits_int32(months_) && fits_int32(seconds)) {
    return Item::scalar(type, (months_ << 32) | static_cast<std::uint32_t>(seconds), rest);
  }
  return Item::of_object(type, *xsparql::make<BoxedDuration>(*this));
}

Duration::Fields Duration::fields() const {
  const auto seconds = static_cast<std::int64_t>(nanoseconds_ / nanoseconds_per_second);
  return {.years = months_ / 12,
          .months = months_ % 12,
          .days = seconds / seconds_per_day,
          .hours = seconds / 3600 % 24,
          .minutes = seconds / 60 % 60,
          .seconds = seconds % 60,
          .nanoseconds = static_cast<std::int64_t>(nanoseconds_ % nanoseconds_per_second)};
}

void Duration::append_to(std::string& text, Type type) const {
  if (*this == Duration()) {
    text += type == Type::year_month_duration ? "P0M" : "PT0S";
    return;
  }
  const Fields parts = fields();
  text += *this < Duration() ? "-P" : "P";
  append_duration_unit(text, parts.years, 'Y');
  append_duration_unit(text, parts.months, 'M');
  append_duration_unit(text, parts.days, 'D');
  const bool has_seconds = parts.seconds != 0 || parts.nanoseconds != 0;
  if (parts.hours != 0 || parts.minutes != 0 || has_seconds) text += 'T';
  append_duration_unit(text, parts.hours, 'H');
  append_duration_unit(text, parts.minutes, 'M');
  if (!has_seconds) return;
  append_digits(text, std::abs(parts.seconds));
  append_fraction(text, static_cast<std::int32_t>(std::abs(parts.nanoseconds)));
  text += 'S';
}

}  // namespace xsparql
