#pragma once

#include <string>

#include "adapters/sql/values/types.hpp"
#include "runtime/model/item.hpp"

namespace xsparql::sql {

enum class CellStyle : std::uint8_t {
  literal,  // R2RML's natural mapping, in canonical form.
  untyped,  // As the Java XSPARQL has them.
};

// The datatype of the literals in a column. Type::none if it varies.
Type natural_type(Kind kind);

// Turns stored values into items. A value that its column's type does not allow, as SQLite can
// hold, becomes the literal of what it is.
class CellReader {
 public:
  explicit CellReader(CellStyle style) : style_(style) {}

  // Absent for NULL. Text must be valid UTF-8.
  Item read(const Stored& value, const ColumnType& type);

 private:
  Item read_text(std::string_view text, const ColumnType& type);
  Item read_integer(std::int64_t value, const ColumnType& type);
  Item read_real(double value, const ColumnType& type);
  Item read_bytes(std::string_view bytes, Kind kind);
  Item read_number(std::string_view text, Kind kind);
  Item read_moment(std::string_view text, Kind kind);

  Item cell(std::string_view text, Type datatype) const;
  Item misfit(std::string_view text, Type datatype) const;

  CellStyle style_;
  std::string scratch_;
};

}  // namespace xsparql::sql
