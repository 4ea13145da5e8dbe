#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace xsparql::records {

// How the people who made a file write numbers or dates.
enum class LocalForm : std::uint8_t { decimal_comma, decimal_point, day_first, month_first };

// Sets `standard` to the value as XML Schema writes it. Returns false if the text is no such value.
bool standardize(std::string_view text, LocalForm form, std::string& standard);

// For messages, as in "a number such as 1.234,5".
std::string_view describe(LocalForm form);

}  // namespace xsparql::records
