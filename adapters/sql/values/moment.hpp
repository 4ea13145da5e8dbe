#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace xsparql::sql {

// A date, a time or both, as XSD or any of the databases writes them.
struct Moment {
  bool has_date = false;
  bool has_time = false;
  int day = 0;                // Since 1970-01-01.
  int second = 0;             // Since midnight.
  std::string_view fraction;  // The digits after the point, without trailing zeros.
  std::optional<int> offset;  // From UTC, in seconds.

  // The result refers to the text.
  static std::optional<Moment> parse(std::string_view text);

  bool is_midnight() const { return second == 0 && fraction.empty(); }
  void truncate_fraction(std::size_t digits);
  // Does nothing without an offset.
  void move_to_utc();

  void append_date(std::string& out) const;
  void append_time(std::string& out) const;
  // Z, +01:00, or nothing.
  void append_zone(std::string& out) const;
};

}  // namespace xsparql::sql
