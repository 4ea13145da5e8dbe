#include "runtime/model/cast.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "runtime/model/binary.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/digits.hpp"
#include "runtime/model/floating.hpp"
#include "runtime/model/integer_range.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/value_errors.hpp"

namespace xsparql {
namespace {

bool is_xsd_language(std::string_view text) {
  constexpr std::size_t longest_part = 8;
  bool is_first_part = true;
  std::size_t length = 0;
  for (const char c : text) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (c == '-' && length != 0) {
      is_first_part = false;
      length = 0;
    } else if (++length > longest_part || !(is_letter || (!is_first_part && is_decimal_digit(c)))) {
      return false;
    }
  }
  return length != 0;
}

// xs:NMTOKEN or xs:Name, which both take colons.
bool is_name_with_colons(std::string_view text, Type type) {
  for (std::size_t at = 0; at < text.size();) {
    const bool must_start = at == 0 && type == Type::name;
    const char32_t c = utf8::next(text, at);
    if (c != ':' && !(must_start ? is_name_start(c) : is_name_char(c))) return false;
  }
  return !text.empty();
}

Checked<Item> parse_textual(std::string_view text, Type type) {
  if (type == Type::string || type == Type::untyped_atomic) return Item::of_text(type, text);
  if (type == Type::token || type == Type::any_uri)
    return Item::of_text(type, collapse_space(text));
  if (type == Type::normalized_string) {
    std::string spaced(text);
    std::replace_if(spaced.begin(), spaced.end(), is_xml_space, ' ');
    return Item::of_text(type, spaced);
  }
  text = trim_space(text);
  const bool is_valid = type == Type::language             ? is_xsd_language(text)
                        : derives_from(type, Type::ncname) ? is_ncname(text)
                                                           : is_name_with_colons(text, type);
  if (!is_valid) return ValueFault::malformed;
  return Item::of_text(type, text);
}

// Drops any fraction.
Checked<Item> decimal_as(const Decimal& value, Type type) {
  if (type == Type::decimal) return value.item();
  const Decimal whole = value.rounded(Rounding::toward_zero);
  const IntegerRange range = integer_range(type);
  const auto small = whole.to_int64();
  const auto against = [&](Int128 bound) {
    return small ? *small <=> bound : whole <=> Decimal::from_wide(bound);
  };
  if ((range.least && std::is_lt(against(*range.least))) ||
      (range.most && std::is_gt(against(*range.most)))) {
    return ValueFault::integer_range;
  }
  return whole.item(type);
}

Checked<Item> parse_number(std::string_view text, Type type) {
  if (std::int64_t small = 0; type == Type::integer) {
    const auto [end, fault] = std::from_chars(text.begin(), text.end(), small);
    if (fault == std::errc() && end == text.end()) return Item::integer(small);
  }
  if (is_floating(type)) {
    if (const auto value = parse_floating(text, type)) return Item::floating(*value, type);
  } else if (type == Type::decimal || text.find('.') == std::string_view::npos) {
    if (const auto value = Decimal::parse(text)) return decimal_as(*value, type);
  }
  return ValueFault::malformed;
}

Checked<Item> parse_binary(std::string_view text, Type type) {
  const auto bytes =
      type == Type::hex_binary ? decode_hex_binary(text) : decode_base64_binary(text);
  if (!bytes) return ValueFault::malformed;
  return Item::of_text(type, *bytes);
}

Checked<Item> parse_qname_value(std::string_view text, const Namespaces* namespaces) {
  const auto name = split_qname(text);
  if (!name) return ValueFault::malformed;
  const auto uri = namespaces != nullptr ? namespaces->find(name->prefix) : std::nullopt;
  if (!uri && !name->prefix.empty()) return ValueFault::unbound_prefix;
  return qname_item(Name(uri.value_or(""), name->local, name->prefix));
}

Checked<Item> parse_value(std::string_view text, Type type, const Namespaces* namespaces) {
  if (is_textual(type)) return parse_textual(text, type);
  text = trim_space(text);
  if (is_numeric(type)) return parse_number(text, type);
  if (is_calendar(type)) return checked_item(Calendar::parse(text, type));
  if (is_binary(type)) return parse_binary(text, type);
  if (type == Type::qname) return parse_qname_value(text, namespaces);
  if (is_duration(type)) {
    const auto duration = Duration::parse(text, type);
    if (!duration) return duration.fault();
    return duration->item(type);
  }
  if (type == Type::boolean) {
    if (text == "true" || text == "1") return Item::boolean(true);
    if (text == "false" || text == "0") return Item::boolean(false);
  }
  return ValueFault::malformed;
}

// To another numeric type, or to xs:boolean.
Checked<Item> convert_number(const Item& number, Type target) {
  if (is_floating(number.type())) {
    const double value = number.as_double();
    if (target == Type::boolean) return Item::boolean(value != 0 && !std::isnan(value));
    if (is_floating(target)) return Item::floating(narrow_to(target, value), target);
    if (!std::isfinite(value)) return ValueFault::not_finite;
    return decimal_as(Decimal::exactly(is_integer(target) ? std::trunc(value) : value), target);
  }
  const Decimal value = Decimal::of(number);
  if (target == Type::boolean) return Item::boolean(value.sign() != 0);
  if (target == Type::xs_double) return Item::floating(value.to_double());
  if (target == Type::xs_float) return Item::floating(value.to_float(), target);
  return decimal_as(value, target);
}

Checked<Item> convert_calendar(const Item& value, Type target) {
  const Type source = primitive_type(value.type());
  if (source != Type::date_time && (source != Type::date || target == Type::time)) {
    return ValueFault::type;
  }
  return checked_item(Calendar::make(target, Calendar::of(value).fields()));
}

Checked<Item> convert_to_text(const Item& value, Type target) {
  if (is_textual(value.type())) {
    if (target == Type::string || target == Type::untyped_atomic) return value.as_type(target);
    return parse_textual(value.text(), target);
  }
  if (target == Type::any_uri) return ValueFault::type;
  std::string text;
  append_canonical(text, value);
  return parse_textual(text, target);
}

Checked<Item> convert_value(const Item& value, Type target, const Namespaces* namespaces) {
  const Type source = value.type();
  if (!is_atomic(source)) return ValueFault::type;
  if (source == target || (target == Type::numeric && is_numeric(source))) return value;
  if (target == Type::numeric) target = Type::xs_double;
  if (target == Type::error) return ValueFault::malformed;
  if (is_textual(target)) return convert_to_text(value, target);
  if (is_textual(source) && source != Type::any_uri) {
    return parse_value(value.text(), target, namespaces);
  }
  if (is_numeric(target) || target == Type::boolean) {
    if (is_numeric(source)) return convert_number(value, target);
    if (source == Type::boolean) return convert_number(Item::integer(value.word()), target);
  }
  if (is_calendar(source) && is_calendar(target)) return convert_calendar(value, target);
  if (is_duration(source) && is_duration(target)) return Duration::of(value).item(target);
  if (is_binary(source) && is_binary(target)) return value.as_type(target);
  return ValueFault::type;
}

}  // namespace

Item cast(const Item& value, Type target, const Namespaces* namespaces) {
  Checked<Item> result = convert_value(value, target, namespaces);
  if (!result) throw cast_error(result.fault(), value, target);
  return *std::move(result);
}

Item try_cast(const Item& value, Type target, const Namespaces* namespaces) {
  return *convert_value(value, target, namespaces);
}

Item try_parse(std::string_view text, Type type) {
  return *parse_value(text, type == Type::numeric ? Type::xs_double : type, nullptr);
}

bool is_lexical_form(std::string_view text, Type type) {
  DigitScanner scanner(text);
  if (is_among(type, Type::xs_double, Type::integer) && !scanner.digits().empty()) {
    if (type != Type::integer && scanner.accept('.')) scanner.digits();
    if (scanner.at_end()) return true;
  }
  return !try_parse(text, type).is_absent();
}

void append_canonical(std::string& text, const Item& value) {
  const Type type = value.type();
  if (is_textual(type)) {
    text += value.text();
  } else if (is_decimal(type)) {
    Decimal::of(value).append_to(text);
  } else if (is_floating(type)) {
    append_floating(text, value.as_double(), type);
  } else if (is_calendar(type)) {
    Calendar::of(value).append_to(text);
  } else if (is_duration(type)) {
    Duration::of(value).append_to(text, type);
  } else if (type == Type::boolean) {
    text += value.as_boolean() ? "true" : "false";
  } else if (type == Type::hex_binary) {
    append_hex_binary(text, value.text());
  } else if (type == Type::base64_binary) {
    append_base64_binary(text, value.text());
  } else {
    text += qname_of(value).lexical();
  }
}

double to_double(const Item& number) {
  if (number.type() == Type::integer && !number.has_object())
    return static_cast<double>(number.word());
  return is_floating(number.type()) ? number.as_double() : Decimal::of(number).to_double();
}

std::int64_t to_int64_saturated(const Item& integer) {
  if (!integer.has_object()) return integer.word();
  using Limits = std::numeric_limits<std::int64_t>;
  return Decimal::of(integer).sign() < 0 ? Limits::min() : Limits::max();
}

}  // namespace xsparql
