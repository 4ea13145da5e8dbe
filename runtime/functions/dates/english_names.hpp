#pragma once

#include <array>
#include <string_view>

namespace xsparql::english {

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};

constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"};

// The first so many letters of any of these names are its short form.
constexpr std::size_t short_name_length = 3;

}  // namespace xsparql::english
