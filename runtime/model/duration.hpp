#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/model/checked.hpp"
#include "runtime/model/decimal.hpp"

namespace xsparql {

constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
constexpr std::int64_t seconds_per_day = 86'400;

// A value of any of the three duration types: months and nanoseconds, never of opposite signs.
// The months and the whole seconds each fit 64 bits.
//
// In an item, an xs:yearMonthDuration has its months in word(). An xs:dayTimeDuration has its
// seconds there, and the nanoseconds left over in extra(). An xs:duration is the same with 32 bits
// each of months and seconds in word(), or an object if they do not fit.
class Duration {
 public:
  // As in the canonical form, all with the duration's sign.
  struct Fields {
    std::int64_t years;
    std::int64_t months;
    std::int64_t days;
    std::int64_t hours;
    std::int64_t minutes;
    std::int64_t seconds;
    std::int64_t nanoseconds;
  };

  Duration() = default;
  static Duration of(const Item& item);
  static Checked<Duration> make(Int128 months, Int128 nanoseconds);
  static Duration from_seconds(std::int64_t seconds) {
    return {0, Int128{seconds} * nanoseconds_per_second};
  }
  // Rounds to the nearest nanosecond.
  static Checked<Duration> from_seconds(const Decimal& seconds);
  // A lexical form without spaces. Digits past the nanoseconds are dropped.
  static Checked<Duration> parse(std::string_view text, Type type);

  // Leaves out the part that the type does not have.
  Item item(Type type) const;
  // As casting to xs:string gives it.
  void append_to(std::string& text, Type type) const;

  std::int64_t months() const { return months_; }
  Int128 nanoseconds() const { return nanoseconds_; }
  Decimal seconds() const { return Decimal::from_wide(nanoseconds_, 9); }
  Fields fields() const;

  Duration operator-() const { return {-months_, -nanoseconds_}; }
  // The order is XPath's only between two values of one of the two subtypes.
  friend auto operator<=>(const Duration&, const Duration&) = default;

 private:
  Duration(std::int64_t months, Int128 nanoseconds) : months_(months), nanoseconds_(nanoseconds) {}

  std::int64_t months_ = 0;
  Int128 nanoseconds_ = 0;
};

}  // namespace xsparql
