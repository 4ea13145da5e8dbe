#include "adapters/sql/values/cells.hpp"

#include <cmath>

#include "adapters/sql/values/lexical.hpp"
#include "adapters/sql/values/moment.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

constexpr int reliable_digits = 15;

bool is_exact_number(Kind kind) { return kind == Kind::integer || kind == Kind::decimal; }

Item column_literal(std::string_view text, Type datatype) {
  Item literal = literal_item(Item::string(text), datatype);
  literal.set_column();
  return literal;
}

// As SQLite prints a real, but with more digits where its own would change the value.
void append_as_sqlite(std::string& out, double value) {
  for (int digits = reliable_digits; parse_double(out) != value; ++digits) {
    out.clear();
    append_rounded(out, value, digits);
  }
  if (out.find('.') == std::string::npos) out.insert(std::min(out.find('e'), out.size()), ".0");
}

}  // namespace

Type natural_type(Kind kind) {
  switch (kind) {
    case Kind::integer: return Type::integer;
    case Kind::decimal: return Type::decimal;
    case Kind::single_float:
    case Kind::double_float: return Type::xs_double;
    case Kind::boolean: return Type::boolean;
    case Kind::date: return Type::date;
    case Kind::time:
    case Kind::zoned_time: return Type::time;
    case Kind::timestamp:
    case Kind::zoned_timestamp: return Type::date_time;
    case Kind::binary: return Type::hex_binary;
    case Kind::dynamic: return Type::none;
    default: return Type::string;
  }
}

Item CellReader::read(const Stored& value, const ColumnType& type) {
  scratch_.clear();
  switch (value.form) {
    case Stored::Form::null: return {};
    case Stored::Form::text: return read_text(value.text, type);
    case Stored::Form::bytes: return read_bytes(value.text, type.kind);
    case Stored::Form::integer: return read_integer(value.integer, type);
    case Stored::Form::real: return read_real(value.real, type);
  }
  return {};
}

Item CellReader::read_text(std::string_view text, const ColumnType& type) {
  switch (type.kind) {
    case Kind::padded_text: {
      const std::size_t length = utf8::count(text);
      if (length >= type.width) break;
      return cell(scratch_.append(text).append(type.width - length, ' '), Type::string);
    }
    case Kind::uuid:
      if (style_ == CellStyle::untyped || !append_uuid(scratch_, text)) break;
      return cell(scratch_, Type::string);
    case Kind::integer:
    case Kind::decimal:
    case Kind::single_float:
    case Kind::double_float: return read_number(text, type.kind);
    case Kind::boolean:
      if (const auto truth = parse_boolean(text)) {
        return cell(*truth ? "true" : "false", Type::boolean);
      }
      return parse_int64(text) ? read_number(text, Kind::integer) : cell(text, Type::string);
    case Kind::binary: return read_bytes(text, type.kind);
    default:
      if (is_temporal(type.kind)) return read_moment(text, type.kind);
  }
  return cell(text, Type::string);
}

Item CellReader::read_number(std::string_view text, Kind kind) {
  const bool is_untyped = style_ == CellStyle::untyped;
  if (is_exact_number(kind) && append_decimal(scratch_, text)) {
    const bool is_whole = kind == Kind::integer && scratch_.find('.') == std::string::npos;
    return cell(is_untyped ? text : scratch_, is_whole ? Type::integer : Type::decimal);
  }
  const std::optional<double> value = parse_double(text);
  if (!value || (is_exact_number(kind) && !std::isfinite(*value))) return cell(text, Type::string);
  append_double(scratch_, *value);
  return cell(is_untyped ? text : scratch_, Type::xs_double);
}

Item CellReader::read_moment(std::string_view text, Kind kind) {
  std::optional<Moment> moment = Moment::parse(text);
  const bool is_time = kind == Kind::time || kind == Kind::zoned_time;
  if (!moment || moment->has_date == is_time) return cell(text, Type::string);
  if (kind == Kind::date && moment->is_midnight()) {
    moment->append_date(scratch_);
    return cell(scratch_, Type::date);
  }
  if (!is_time) {
    if (kind == Kind::zoned_timestamp && !moment->offset) moment->offset = 0;
    moment->move_to_utc();
    moment->append_date(scratch_);
    scratch_ += 'T';
  }
  moment->append_time(scratch_);
  moment->append_zone(scratch_);
  return cell(scratch_, is_time ? Type::time : Type::date_time);
}

Item CellReader::read_integer(std::int64_t value, const ColumnType& type) {
  const Type natural = natural_type(type.kind);
  if (natural == Type::boolean && (value == 0 || value == 1)) {
    return cell(value == 1 ? "true" : "false", Type::boolean);
  }
  if (natural == Type::xs_double) return read_real(static_cast<double>(value), type);
  append_int64(scratch_, value);
  const bool keeps_type = natural == Type::decimal || natural == Type::string;
  return cell(scratch_, keeps_type ? natural : Type::integer);
}

Item CellReader::read_real(double value, const ColumnType& type) {
  if (!std::isfinite(value)) {
    append_double(scratch_, value);
    const bool fits = type.kind == Kind::double_float || type.kind == Kind::dynamic;
    return fits ? cell(scratch_, Type::xs_double) : misfit(scratch_, Type::xs_double);
  }
  if (type.is_approximate) {
    append_rounded(scratch_, value, reliable_digits);
    value = parse_double(scratch_).value_or(value);
    scratch_.clear();
  }
  if (style_ == CellStyle::untyped || natural_type(type.kind) == Type::string) {
    append_as_sqlite(scratch_, value);
    return cell(scratch_, Type::string);
  }
  if (!is_exact_number(type.kind)) {
    append_double(scratch_, value);
    return cell(scratch_, Type::xs_double);
  }
  append_decimal(scratch_, value);
  return cell(scratch_, value == std::trunc(value) ? natural_type(type.kind) : Type::decimal);
}

Item CellReader::read_bytes(std::string_view bytes, Kind kind) {
  append_hex(scratch_, bytes);
  const bool fits = kind == Kind::binary || kind == Kind::dynamic || kind == Kind::foreign;
  return fits ? cell(scratch_, Type::hex_binary) : misfit(scratch_, Type::hex_binary);
}

Item CellReader::cell(std::string_view text, Type datatype) const {
  if (style_ == CellStyle::untyped) return Item::untyped(text);
  return column_literal(text, datatype);
}

// Stays a typed literal in both styles. As bare text, it would join with values that it is not.
Item CellReader::misfit(std::string_view text, Type datatype) const {
  Item literal = column_literal(text, datatype);
  if (style_ == CellStyle::untyped) literal.set_reads_as_text();
  return literal;
}

}  // namespace xsparql::sql
