#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// The terms in which the drivers and the code above them speak of values.
namespace xsparql::sql {

// A family of SQL types whose values are read and compared alike.
enum class Kind : std::uint8_t {
  text,
  padded_text,
  uuid,
  integer,
  decimal,
  single_float,
  double_float,
  boolean,
  date,
  time,
  zoned_time,
  timestamp,
  zoned_timestamp,
  binary,
  foreign,  // Only the database understands it; it travels as text.
  dynamic,  // Each value has a type of its own, or the type is not known yet.
};

constexpr bool is_temporal(Kind kind) {
  return kind >= Kind::date && kind <= Kind::zoned_timestamp;
}

struct ColumnType {
  Kind kind = Kind::dynamic;
  std::string name;         // The database's own.
  std::string cast_name;    // For a driver's probes: the type in a cast, or the character set.
  std::uint32_t width = 0;  // Of padded text, in characters.
  // For a decimal that was computed in floating point, and so is good to 15 digits.
  bool is_approximate = false;
};

// A value as a driver hands it over. The view lasts until the cursor's next call.
struct Stored {
  enum class Form : std::uint8_t { null, text, bytes, integer, real };
  Form form = Form::null;
  std::string_view text;
  std::int64_t integer = 0;
  double real = 0;
};

// A value on its way to the database. Integers and booleans are in `integer`, floats in `real`,
// and all else in `text`: decimals without an exponent, times as SQL writes them, binary as bytes.
struct Argument {
  Kind kind = Kind::text;
  bool is_null = false;
  std::string text;
  std::int64_t integer = 0;
  double real = 0;
  const ColumnType* column = nullptr;  // What it is compared with, if that is a column.

  static Argument null(Kind kind) { return {.kind = kind, .is_null = true}; }
};

}  // namespace xsparql::sql
