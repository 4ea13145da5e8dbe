// The lexical forms of dates and times.

#include <cstdlib>

#include "runtime/model/calendar.hpp"
#include "runtime/model/digits.hpp"

namespace xsparql {
namespace {

bool read_lexical_year(DigitScanner& scanner, std::int64_t& year) {
  const bool is_negative = scanner.accept('-');
  const std::string_view digits = scanner.digits();
  if (digits.size() < 4 || (digits.size() > 4 && digits[0] == '0')) return false;
  year = digits_value(digits).value_or(Calendar::largest_year + 1) * (is_negative ? -1 : 1);
  return true;
}

// A missing year, and a missing month before a day, each leave a hyphen: ---31.
bool read_lexical_date(DigitScanner& scanner, Type type, Calendar::Fields& fields) {
  if (has_year(type) ? !read_lexical_year(scanner, fields.year) : !scanner.accept('-'))
    return false;
  if (type == Type::g_year) return true;
  if (!scanner.accept('-') || (has_month(type) && !scanner.accept_two_digits(fields.month))) {
    return false;
  }
  return !has_day(type) || (scanner.accept('-') && scanner.accept_two_digits(fields.day));
}

bool read_lexical_clock(DigitScanner& scanner, Calendar::Fields& fields) {
  if (!scanner.accept_two_digits(fields.hour) || !scanner.accept(':') ||
      !scanner.accept_two_digits(fields.minute) || !scanner.accept(':') ||
      !scanner.accept_two_digits(fields.second)) {
    return false;
  }
  if (!scanner.accept('.')) return true;
  const std::string_view fraction = scanner.digits();
  fields.nanosecond = fraction_as_nanoseconds(fraction);
  return !fraction.empty();
}

bool read_lexical_zone(DigitScanner& scanner, Calendar::Zone& zone) {
  if (scanner.at_end()) return true;
  if (scanner.accept('Z')) {
    zone = 0;
    return true;
  }
  const bool is_behind = scanner.accept('-');
  int hours = 0;
  int minutes = 0;
  if (!(is_behind || scanner.accept('+')) || !scanner.accept_two_digits(hours) ||
      !scanner.accept(':') || !scanner.accept_two_digits(minutes) || minutes > 59) {
    return false;
  }
  zone = (hours * 60 + minutes) * (is_behind ? -1 : 1);
  return true;
}

void append_two_digits(std::string& text, std::string_view before, int value) {
  text += before;
  append_digits(text, value, 2);
}

void append_lexical_zone(std::string& text, int minutes) {
  if (minutes == 0) {
    text += 'Z';
    return;
  }
  append_two_digits(text, minutes < 0 ? "-" : "+", std::abs(minutes) / 60);
  append_two_digits(text, ":", std::abs(minutes) % 60);
}

}  // namespace

Checked<Calendar> Calendar::parse(std::string_view text, Type type) {
  DigitScanner scanner(text);
  Fields fields;
  const bool has_date = type != Type::time;
  if (has_date && !read_lexical_date(scanner, type, fields)) return ValueFault::malformed;
  if (has_clock(type) &&
      ((has_date && !scanner.accept('T')) || !read_lexical_clock(scanner, fields))) {
    return ValueFault::malformed;
  }
  if (!read_lexical_zone(scanner, fields.zone) || !scanner.at_end()) return ValueFault::malformed;
  return make(type, fields);
}

void Calendar::append_to(std::string& text) const {
  const Fields parts = fields();
  if (has_year(type_)) append_digits(text, parts.year, 4);
  if (has_month(type_)) append_two_digits(text, has_year(type_) ? "-" : "--", parts.month);
  if (has_day(type_)) append_two_digits(text, has_month(type_) ? "-" : "---", parts.day);
  if (has_clock(type_)) {
    append_two_digits(text, has_day(type_) ? "T" : "", parts.hour);
    append_two_digits(text, ":", parts.minute);
    append_two_digits(text, ":", parts.second);
    append_fraction(text, parts.nanosecond);
  }
  if (zone_) append_lexical_zone(text, *zone_);
}

}  // namespace xsparql
