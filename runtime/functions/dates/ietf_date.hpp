#pragma once

#include "runtime/model/calendar.hpp"

namespace xsparql {

// The xs:dateTime that fn:parse-ietf-date reads. Without a time zone it is in UTC.
std::optional<Calendar> parse_ietf_date(std::string_view text);

}  // namespace xsparql
