#include "adapters/sql/values/arguments.hpp"

#include <cmath>

#include "adapters/sql/values/lexical.hpp"
#include "adapters/sql/values/moment.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::sql {
namespace {

Type type_of_value(const Item& value) {
  return is_term(value.type()) ? view_of(value).type : value.type();
}

std::string_view as_digit(std::string_view truth) {
  const std::optional<bool> value = parse_boolean(truth);
  if (!value) return truth;
  return *value ? "1" : "0";
}

Argument exact_argument(std::string_view text, Type type, Kind kind) {
  Argument argument{.kind = Kind::decimal};
  if (!append_decimal(argument.text, text)) {
    const std::optional<double> value = parse_double(text);
    if (!value || std::isnan(*value)) return Argument::null(kind);
    if (std::isinf(*value)) {
      if (!is_floating(type)) return Argument::null(kind);
      return {.kind = Kind::double_float, .real = *value};
    }
    append_decimal(argument.text, *value);
  }
  const auto whole = kind == Kind::integer ? parse_int64(argument.text) : std::nullopt;
  return whole ? Argument{.kind = Kind::integer, .integer = *whole} : argument;
}

Argument float_argument(std::string_view text, Kind kind) {
  const std::optional<double> value = parse_double(text);
  if (!value || std::isnan(*value)) return Argument::null(Kind::double_float);
  const auto narrow = static_cast<float>(*value);
  const bool narrows = kind == Kind::single_float && std::isnormal(narrow);
  return {.kind = Kind::double_float, .real = narrows ? narrow : *value};
}

Argument boolean_argument(std::string_view text) {
  std::string number;
  const std::optional<bool> truth = parse_boolean(append_decimal(number, text) ? number : text);
  if (!truth) return Argument::null(Kind::boolean);
  return {.kind = Kind::boolean, .integer = *truth ? 1 : 0};
}

Argument temporal_argument(std::string_view text, Kind kind, std::size_t fraction_digits) {
  std::optional<Moment> moment = Moment::parse(text);
  const bool is_time = kind == Kind::time || kind == Kind::zoned_time;
  if (!moment || moment->has_date == is_time) return Argument::null(kind);
  moment->truncate_fraction(fraction_digits);
  // A date's zone does not make it another day.
  const bool keeps_zone = kind == Kind::zoned_time || (kind == Kind::date && !moment->has_time);
  if (!keeps_zone) moment->move_to_utc();

  Argument argument{.kind = kind == Kind::date && !moment->is_midnight() ? Kind::timestamp : kind};
  if (!is_time) moment->append_date(argument.text);
  if (argument.kind == Kind::date) return argument;
  if (!is_time) argument.text += ' ';
  moment->append_time(argument.text);
  if (kind == Kind::zoned_time && moment->offset != 0) moment->append_zone(argument.text);
  return argument;
}

Argument binary_argument(std::string_view text, Type type) {
  Item hex;
  if (type == Type::base64_binary) {
    const Item value = try_parse(text, type);
    if (value.is_absent()) return Argument::null(Kind::binary);
    hex = string_item(cast(value, Type::hex_binary));
    text = hex.text();
  }
  Argument argument{.kind = Kind::binary};
  argument.is_null = !append_bytes_of_hex(argument.text, text);
  return argument;
}

}  // namespace

Kind kind_of(const Item& value) {
  const Type type = type_of_value(value);
  if (is_integer(type)) return Kind::integer;
  if (is_decimal(type)) return Kind::decimal;
  if (is_floating(type)) return Kind::double_float;
  if (is_binary(type)) return Kind::binary;
  switch (type) {
    case Type::boolean: return Kind::boolean;
    case Type::date: return Kind::date;
    case Type::time: return Kind::time;
    case Type::date_time:
    case Type::date_time_stamp: return Kind::timestamp;
    default: return Kind::text;
  }
}

Argument to_argument(const Item& value, Kind kind, std::size_t fraction_digits) {
  const Type type = type_of_value(value);
  if (kind == Kind::dynamic) kind = kind_of(value) == Kind::text ? Kind::foreign : kind_of(value);
  if (value.is_absent() || (is_binary(type) && kind != Kind::binary)) return Argument::null(kind);
  if (kind == Kind::integer && value.type() == Type::integer && !value.has_object()) {
    return {.kind = kind, .integer = to_int64_saturated(value)};
  }

  const Item spelling = string_item(value);
  const std::string_view whole = spelling.text();
  const std::string_view text = trim_space(whole);
  const std::string_view number = type == Type::boolean ? as_digit(text) : text;
  if (is_temporal(kind)) return temporal_argument(text, kind, fraction_digits);
  switch (kind) {
    case Kind::padded_text:
      return {.kind = kind, .text = std::string(whole.substr(0, whole.find_last_not_of(' ') + 1))};
    case Kind::uuid: {
      Argument argument{.kind = kind};
      argument.is_null = !append_uuid(argument.text, text);
      return argument;
    }
    case Kind::integer:
    case Kind::decimal: return exact_argument(number, type, kind);
    case Kind::single_float:
    case Kind::double_float: return float_argument(number, kind);
    case Kind::boolean: return boolean_argument(text);
    case Kind::binary: return binary_argument(text, type);
    default: return {.kind = kind, .text = std::string(whole)};
  }
}

bool has_order_key(Kind kind) {
  return kind == Kind::integer || kind == Kind::decimal || kind == Kind::date ||
         kind == Kind::timestamp || kind == Kind::zoned_timestamp;
}

std::optional<Item> order_key_of(const Argument& argument, Kind column) {
  if (argument.is_null) return Item();
  if (is_temporal(column)) {
    // With a year of four digits, the order of the texts is that of the times.
    const bool is_usual = is_temporal(argument.kind) && argument.text.find('-') == 4;
    return is_usual ? std::optional(Item::string(argument.text)) : std::nullopt;
  }
  if (argument.kind == Kind::integer) return Item::integer(argument.integer);
  if (argument.kind == Kind::double_float) return Item::floating(argument.real);
  return try_parse(argument.text, Type::decimal);
}

Item key_of(const Argument& argument) {
  if (argument.is_null) return {};
  std::string key;
  switch (argument.kind) {
    case Kind::integer:
    case Kind::boolean: append_int64(key, argument.integer); break;
    case Kind::double_float: append_double(key, argument.real); break;
    case Kind::binary: append_hex(key, argument.text); break;
    default: return Item::string(argument.text);
  }
  return Item::string(key);
}

}  // namespace xsparql::sql
