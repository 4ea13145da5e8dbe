#include "adapters/sql/odbc/odbc_dialect.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "adapters/sql/values/lexical.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {
namespace {

struct DecimalShape {
  std::size_t whole_digits = 0;
  std::size_t places = 0;
};

DecimalShape shape_of_decimal(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  return {point - std::min(text.find_first_not_of("-0"), point),
          point < text.size() ? text.size() - point - 1 : 0};
}

// Only the years 1 to 9999 are standard.
bool has_standard_year(const Argument& argument) {
  const bool has_date = argument.kind == Kind::date || argument.kind == Kind::timestamp ||
                        argument.kind == Kind::zoned_timestamp;
  return !has_date || (argument.text.find('-') == 4 && !argument.text.starts_with("0000"));
}

}  // namespace

std::string OdbcDialect::quote(std::string_view name) const {
  if (product_ != Product::mysql && product_ != Product::sql_server) return quoted_name(name);
  const std::string_view marks = product_ == Product::mysql ? "``" : "[]";
  std::string quoted(1, marks[0]);
  for (const char c : name) quoted.append(c == marks[1] ? 2 : 1, c);
  return quoted + marks[1];
}

// Decimals and times are bound as text, because drivers round them in their own structures.
std::string OdbcDialect::placeholder(std::size_t /*number*/, const Argument& argument) const {
  const auto cast = [&](const char* mysql, const char* sql_server, const char* standard) {
    if (product_ == Product::mysql) return fmt::format("CAST(? AS {})", mysql);
    return fmt::format("CAST(? AS {})", product_ == Product::sql_server ? sql_server : standard);
  };
  // Some drivers do not pass on the type that a value is bound with.
  const bool spells_types = product_ == Product::other;
  switch (argument.kind) {
    case Kind::text:
      if (!spells_types || argument.column != nullptr) return "?";
      return fmt::format("CAST(? AS VARCHAR({}))",
                         std::max<std::size_t>(argument.text.size(), 255));
    case Kind::double_float: return spells_types ? "CAST(? AS DOUBLE PRECISION)" : "?";
    case Kind::decimal: {
      const auto [whole_digits, places] = shape_of_decimal(argument.text);
      return fmt::format("CAST(? AS DECIMAL({}, {}))",
                         std::max<std::size_t>(whole_digits + places, 18), places);
    }
    case Kind::integer:
      if (!spells_types) return "?";
      return std::in_range<std::int32_t>(argument.integer) ? "CAST(? AS INTEGER)"
                                                           : "CAST(? AS BIGINT)";
    case Kind::date: return "CAST(? AS DATE)";
    case Kind::time: return cast("TIME(6)", "TIME", "TIME(6)");
    case Kind::timestamp: return cast("DATETIME(6)", "DATETIME2", "TIMESTAMP");
    case Kind::zoned_timestamp:
      return cast("DATETIME(6)", "DATETIMEOFFSET", "TIMESTAMP WITH TIME ZONE");
    default: return "?";
  }
}

Argument OdbcDialect::convert(const Item& value, Kind kind) const {
  Argument argument = Dialect::convert(value, kind);
  if (argument.is_null) return argument;
  if (!has_standard_year(argument)) return Argument::null(kind);
  if (argument.kind == Kind::decimal) fit_decimal(argument);
  // These databases have no infinity.
  constexpr double largest = std::numeric_limits<double>::max();
  argument.real = std::clamp(argument.real, -largest, largest);
  return argument;
}

// A value with more digits than the product takes is cut, but never to a last digit of zero: it
// must stay unequal to the shorter values of a column, and on the same side of each.
void OdbcDialect::fit_decimal(Argument& argument) const {
  const std::size_t most_digits = product_ == Product::mysql ? 65 : 38;
  const auto [whole_digits, places] = shape_of_decimal(argument.text);
  if (whole_digits + std::min<std::size_t>(places, 1) > most_digits) {
    argument = {.kind = Kind::double_float, .real = parse_double(argument.text).value_or(0)};
    return;
  }
  const std::size_t room = most_digits - whole_digits;
  const std::size_t most_places =
      product_ == Product::mysql ? std::min<std::size_t>(room, 30) : room;
  if (places <= most_places) return;
  argument.text.resize(argument.text.size() - (places - most_places));
  if (argument.text.back() == '0') argument.text.back() = '1';
}

}  // namespace xsparql::sql
