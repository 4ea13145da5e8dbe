#include "runtime/model/value_errors.hpp"

#include <algorithm>
#include <array>

#include "runtime/model/atomize.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/integer_range.hpp"
#include "runtime/model/missing_marks.hpp"

namespace xsparql {
namespace {

std::string_view lexical_advice(Type type) {
  switch (type) {
    case Type::xs_double:
    case Type::xs_float: return "write a number as in -12.5 or 1.25e3, or INF, -INF or NaN";
    case Type::decimal: return "write a decimal as in -12.5, without an exponent";
    case Type::boolean: return "write true, false, 1 or 0";
    case Type::duration: return "write a duration as in P1Y2M3DT4H5M6.5S";
    case Type::year_month_duration: return "write years and months alone, as in P1Y2M";
    case Type::day_time_duration: return "write days and smaller units alone, as in P3DT4H5M6.5S";
    case Type::date_time: return "write year-month-day, T and the time, as in 2020-04-23T14:30:00";
    case Type::date_time_stamp:
      return "write a date, a time and a zone, as in 2020-04-23T14:30:00Z";
    case Type::date: return "write a date as year-month-day, as in 2020-04-23";
    case Type::time: return "write a time on the 24-hour clock with seconds, as in 14:30:00";
    case Type::g_year_month: return "write a year and a month as in 2020-04";
    case Type::g_year: return "write a year with at least four digits";
    case Type::g_month_day: return "write a month and a day as in --04-23";
    case Type::g_day: return "write a day as in ---23";
    case Type::g_month: return "write a month as in --04";
    case Type::hex_binary: return "write two hexadecimal digits for each byte";
    case Type::base64_binary:
      return "write groups of four of A-Z, a-z, 0-9, + and /, padded with =";
    case Type::language: return "write a language tag as in en or pt-BR";
    case Type::qname: return "write an XML name, with or without a prefix";
    default: break;
  }
  if (is_integer(type)) return "write an integer as in -12";
  if (derives_from(type, Type::name)) return "a name starts with a letter or _, and has no spaces";
  return "";
}

std::string with_replaced(std::string_view text, char from, char to) {
  std::string changed(text);
  std::replace(changed.begin(), changed.end(), from, to);
  return changed;
}

// Whether the text would do if only its numbers were smaller.
bool has_calendar_shape(std::string_view text, Type type) {
  std::string ones(text);
  std::replace_if(ones.begin(), ones.end(), [](char c) { return c >= '0' && c <= '9'; }, '1');
  return is_lexical_form(ones, type);
}

// As in 3/4/2020 and 03.04.20.
bool has_year_last(std::string_view text) {
  const std::size_t mark = text.find_first_not_of("0123456789");
  if (mark != 1 && mark != 2) return false;
  return text.find_first_of("/.-") == mark && text.find(text[mark], mark + 1) <= mark + 3;
}

// As in 2020/04/03 and 2020.4.3.
bool has_year_first_without_hyphens(std::string_view text) {
  constexpr std::size_t mark = 4;
  return text.find_first_not_of("0123456789") == mark && text.find_first_of("/.") == mark &&
         text.find(text[mark], mark + 1) <= mark + 3;
}

// Knows the usual ways of getting a lexical form wrong.
std::string lexical_hint(std::string_view text, Type type) {
  if (text.empty() && !is_textual(type)) {
    return fmt::format("test for a missing value first, with `castable as {}`", type_name(type));
  }
  if ((is_numeric(type) || is_calendar(type)) && is_usual_missing_mark(text)) {
    return fmt::format(
        "if it stands for no value, test with `castable as {}` first; for CSV, the option \"null\" "
        "names such texts (--csv 'null={}')",
        type_name(type), text);
  }
  if (is_numeric(type) && text.find(',') != std::string_view::npos) {
    return "a comma may start the fraction or part thousands, so write a point before the fraction "
           "and nothing between thousands; for CSV, the option \"decimal-comma\" or "
           "\"decimal-point\" "
           "says which it is (--csv decimal-comma=COLUMN)";
  }
  if ((type == Type::date || type == Type::date_time) && has_year_last(text)) {
    return "the day or the month may be first, so write year-month-day; for CSV, the option "
           "\"day-first\" or \"month-first\" says which it is (--csv day-first=COLUMN)";
  }
  if ((type == Type::date || type == Type::date_time) && has_year_first_without_hyphens(text)) {
    return "write year-month-day, as in 2020-04-23; for CSV, the option \"day-first\" also reads a "
           "date that starts with its year (--csv day-first=COLUMN)";
  }
  if (is_decimal(type) && is_lexical_form(text, Type::xs_double)) {
    const bool is_plain = is_lexical_form(text, Type::decimal);
    return fmt::format("read it as {} first", is_plain ? "xs:decimal" : "xs:double");
  }
  if (is_calendar(type)) {
    if (has_calendar_shape(text, type)) return "the form is right, but a field is out of range";
    if (const std::string iso = with_replaced(text, ' ', 'T'); is_lexical_form(iso, type)) {
      return fmt::format("write T between the date and the time: {}", excerpt(iso));
    }
    for (const Type other : {Type::date_time, Type::date}) {
      if (type != Type::date_time_stamp && type != Type::time && is_lexical_form(text, other)) {
        return fmt::format("read it as {} first", type_name(other));
      }
    }
  }
  return std::string(lexical_advice(type));
}

std::string integer_range_hint(Type type) {
  const IntegerRange range = integer_range(type);
  const auto shown = [](Int128 bound) { return Decimal::from_wide(bound).text(); };
  if (range.least && range.most) {
    return fmt::format("its values go from {} to {}", shown(*range.least), shown(*range.most));
  }
  if (range.least) return fmt::format("its least value is {}", shown(*range.least));
  return fmt::format("its greatest value is {}", shown(range.most.value_or(0)));
}

std::string_view arithmetic_symbol(Arithmetic operation) {
  constexpr std::array<std::string_view, 6> symbols{"+", "-", "*", "div", "idiv", "mod"};
  return symbols.at(static_cast<std::size_t>(operation));
}

std::string operand_hint(Type left, Type right) {
  const auto either = [&](auto test) { return test(left) || test(right); };
  if (either(is_string)) return "convert a string with xs:decimal() or number(), or join with ||";
  if (either([](Type type) { return type == Type::duration; })) {
    return "calculate with xs:dayTimeDuration or xs:yearMonthDuration";
  }
  if (either(is_calendar) && either(is_numeric)) {
    return "a date moves by a duration, such as xs:dayTimeDuration('P1D')";
  }
  return "";
}

}  // namespace

Error range_error(ValueFault fault, std::string_view what) {
  if (fault == ValueFault::duration_range) {
    return Error("FODT0002", "{} is too long a duration", what)
        .hint("its months and its seconds must each be fewer than 2^63");
  }
  return Error("FODT0001", "{} is outside the range of dates", what)
      .hint(fmt::format("years go from -{0} to {0}", Calendar::largest_year));
}

Error cast_error(ValueFault fault, const Item& value, Type target) {
  if (target == Type::notation || target == Type::any_atomic) {
    return {"XPST0080", "nothing can be cast to {}", type_name(target)};
  }
  if (target == Type::numeric) target = Type::xs_double;
  const std::string_view name = type_name(target);
  const std::string shown = is_textual(value.type()) ? excerpt(value.text()) : describe(value);
  switch (fault) {
    case ValueFault::malformed:
      return Error("FORG0001", "{} is not a valid {}", shown, name)
          .hint(lexical_hint(trim_space(string_of(value)), target));
    case ValueFault::integer_range:
      return Error("FORG0001", "{} is out of range for {}", shown, name)
          .hint(integer_range_hint(target));
    case ValueFault::unbound_prefix:
      return Error("FONS0004", "the prefix of {} is not declared", shown)
          .hint("declare the namespace, or use QName(uri, name)");
    case ValueFault::not_finite: return {"FOCA0002", "{} has no value as an {}", shown, name};
    case ValueFault::calendar_range:
    case ValueFault::duration_range: return range_error(fault, shown);
    default: return {"XPTY0004", "{} cannot be cast to {}", describe(value), name};
  }
}

Error arithmetic_error(ValueFault fault, const Item& left, Arithmetic operation,
                       const Item& right) {
  const std::string_view symbol = arithmetic_symbol(operation);
  if (fault == ValueFault::type) {
    return Error("XPTY0004", "`{}` cannot be applied to {} and {}", symbol, describe(left),
                 describe(right))
        .hint(operand_hint(left.type(), right.type()));
  }
  const std::string shown = fmt::format("{} {} {}", describe(left), symbol, describe(right));
  switch (fault) {
    case ValueFault::division_by_zero: return {"FOAR0001", "division by zero in {}", shown};
    case ValueFault::not_finite: return {"FOAR0002", "{} has no value as an integer", shown};
    case ValueFault::not_a_number: return {"FOCA0005", "{} has no value as a duration", shown};
    default: return range_error(fault, shown);
  }
}

}  // namespace xsparql
