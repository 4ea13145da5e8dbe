#pragma once

#include <string>

namespace xsparql::sql {

// The same text with "\n" as its line end.
std::string with_plain_line_ends(std::string text);

}  // namespace xsparql::sql
