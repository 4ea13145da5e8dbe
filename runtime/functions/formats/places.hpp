#pragma once

#include "runtime/model/calendar.hpp"

// What the place of fn:format-dateTime means: a country code, or an IANA time zone such as
// Europe/Paris. Any other place is ignored.
namespace xsparql {

// The value as the clocks of an IANA time zone show it. One without a zone stays as it is.
Calendar local_time_at(const Calendar& value, std::string_view place);

// "CET", for a value that has a time zone. Empty if no name is known.
std::string zone_abbreviation(const Calendar& value, std::string_view place);

}  // namespace xsparql
