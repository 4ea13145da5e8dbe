#include "adapters/records/local_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::records {
namespace {

bool take_start(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::string_view take_run(std::string_view& text, std::string_view characters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(run.size());
  return run;
}

std::string_view take_digits(std::string_view& text) { return take_run(text, "0123456789"); }

// Digits, perhaps in groups with one kind of mark between them. The last group has three, and the
// inner ones three or, as in India, two.
bool copy_whole_part(std::string_view& text, std::string_view other_mark, std::string& standard) {
  const std::array<std::string_view, 6> marks{other_mark, " ", "\u00A0", "\u202F", "'", "’"};
  std::string_view group = take_digits(text);
  standard += group;
  const auto* mark =
      std::find_if(marks.begin(), marks.end(), [&](auto each) { return text.starts_with(each); });
  if (mark == marks.end()) return true;
  if (group.empty() || group.size() > 3 || group.front() == '0') return false;
  while (take_start(text, *mark)) {
    group = take_digits(text);
    standard += group;
    if (group.size() != 2 && group.size() != 3) return false;
  }
  return group.size() == 3;
}

bool standardize_number(std::string_view text, LocalForm form, std::string& standard) {
  const bool has_comma = form == LocalForm::decimal_comma;
  if (take_start(text, "-") || take_start(text, "−")) {
    standard += '-';
  } else {
    take_start(text, "+");
  }
  if (!copy_whole_part(text, has_comma ? "." : ",", standard)) return false;
  if (take_start(text, has_comma ? "," : ".")) standard.append(".").append(take_digits(text));
  if (!text.empty() && text.front() != 'e' && text.front() != 'E') return false;
  return !try_parse(standard += text, Type::xs_double).is_absent();
}

// The number of a month, if the text starts with its English name, whole or cut short.
std::string_view take_month_name(std::string_view& text) {
  constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
  constexpr std::string_view numbers = "010203040506070809101112";
  const std::string word =
      ascii_lower(take_run(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"));
  for (std::size_t index = 0; word.size() >= 3 && index < names.size(); ++index) {
    if (names[index].starts_with(word)) return numbers.substr(2 * index, 2);
  }
  return {};
}

// A year at the start or a month's name leaves no doubt, whatever the form. A year of two digits
// would leave the century to a guess.
bool copy_date(std::string_view& text, LocalForm form, std::string& standard) {
  std::array<std::string_view, 3> parts;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0 && take_run(text, "/.-, ").empty()) return false;
    parts[index] = take_digits(text);
    if (!parts[index].empty() || index == 2) continue;
    parts[index] = take_month_name(text);
    form = index == 0 ? LocalForm::month_first : LocalForm::day_first;
  }
  const bool is_year_first = parts[0].size() == 4;
  if (!is_year_first && form == LocalForm::month_first) std::swap(parts[0], parts[1]);
  if (!is_year_first) std::swap(parts[0], parts[2]);
  fmt::format_to(std::back_inserter(standard), "{}-{:0>2}-{:0>2}", parts[0], parts[1], parts[2]);
  return parts[0].size() == 4;
}

// Hours and minutes, and perhaps seconds, AM or PM, or a zone.
bool copy_time(std::string_view text, std::string& standard) {
  const std::string_view hours = take_digits(text);
  if (hours.empty() || hours.size() > 2 || !take_start(text, ":")) return false;
  const std::string_view minutes = take_digits(text);
  const std::string_view seconds = take_start(text, ":") ? take_run(text, "0123456789.") : "00";
  take_run(text, " ");
  int hour = hours.back() - '0' + (hours.size() == 2 ? 10 * (hours.front() - '0') : 0);
  if (const bool is_pm = equal_ignoring_ascii_case(text, "pm");
      is_pm || equal_ignoring_ascii_case(text, "am")) {
    if (hour < 1 || hour > 12) return false;
    hour = hour % 12 + (is_pm ? 12 : 0);
    text = {};
  }
  fmt::format_to(std::back_inserter(standard), "T{:02}:{}:{}{}", hour, minutes, seconds, text);
  return !try_parse(standard, Type::date_time).is_absent();
}

bool standardize_date(std::string_view text, LocalForm form, std::string& standard) {
  if (!copy_date(text, form, standard)) return false;
  if (text.empty()) return !try_parse(standard, Type::date).is_absent();
  return !take_run(text, "T, ").empty() && copy_time(text, standard);
}

}  // namespace

bool standardize(std::string_view text, LocalForm form, std::string& standard) {
  standard.clear();
  return form <= LocalForm::decimal_point ? standardize_number(trim_space(text), form, standard)
                                          : standardize_date(trim_space(text), form, standard);
}

std::string_view describe(LocalForm form) {
  constexpr std::array<std::string_view, 4> descriptions{
      "a number such as 1.234,5", "a number such as 1,234.5", "a date such as 23/04/2020",
      "a date such as 04/23/2020"};
  return descriptions.at(static_cast<std::size_t>(form));
}

}  // namespace xsparql::records
