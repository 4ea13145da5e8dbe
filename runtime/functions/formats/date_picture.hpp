#pragma once

#include <variant>

#include "runtime/functions/formats/numbering.hpp"
#include "runtime/model/calendar.hpp"

namespace xsparql {

// One part of a date picture in brackets, such as [MNn,3-3], with its defaults filled in.
struct DateMarker {
  enum class Form : std::uint8_t { number, name, military_zone };

  char component = 0;
  Form form = Form::number;
  Numbering numbering;
  LetterCase name_case = LetterCase::lower;
  bool shows_utc_as_z = false;
  std::size_t min_width = 0;
  // For a year and for the fraction of a second, the digits to keep.
  std::optional<std::size_t> max_width;
};

// The picture of fn:format-date and its kin: literal text and markers.
using DatePicture = std::vector<std::variant<std::string, DateMarker>>;

// Throws FOFD1340.
DatePicture parse_date_picture(std::string_view picture);

struct DateStyle {
  enum class System : std::uint8_t { christian, iso };

  System calendar = System::christian;
  // A country code or the name of an IANA time zone, or empty.
  std::string_view place;
};

// In English. Throws FOFD1350 for a component that the value's type lacks.
void append_formatted_date(std::string& text, Calendar value, const DatePicture& picture,
                           const DateStyle& style);

}  // namespace xsparql
