#include "adapters/sql/odbc/odbc_cursor.hpp"

#include <algorithm>
#include <array>

namespace xsparql::sql {

Kind kind_of_odbc_code(int code) {
  constexpr int sql_server_time = -154;
  constexpr int sql_server_datetimeoffset = -155;
  switch (code) {
    case SQL_CHAR:
    case SQL_WCHAR: return Kind::padded_text;
    case SQL_VARCHAR:
    case SQL_WVARCHAR:
    case SQL_LONGVARCHAR:
    case SQL_WLONGVARCHAR: return Kind::text;
    case SQL_GUID: return Kind::uuid;
    case SQL_TINYINT:
    case SQL_SMALLINT:
    case SQL_INTEGER:
    case SQL_BIGINT: return Kind::integer;
    case SQL_DECIMAL:
    case SQL_NUMERIC: return Kind::decimal;
    case SQL_REAL: return Kind::single_float;
    case SQL_FLOAT:
    case SQL_DOUBLE: return Kind::double_float;
    case SQL_BIT: return Kind::boolean;
    case SQL_TYPE_DATE: return Kind::date;
    case SQL_TYPE_TIME:
    case sql_server_time: return Kind::time;
    case SQL_TYPE_TIMESTAMP: return Kind::timestamp;
    case sql_server_datetimeoffset: return Kind::zoned_timestamp;
    case SQL_BINARY:
    case SQL_VARBINARY:
    case SQL_LONGVARBINARY: return Kind::binary;
    default: return Kind::foreign;
  }
}

OdbcCursor::OdbcCursor(OdbcConnection& connection, OdbcHandle statement, std::string text,
                       const Context* context)
    : connection_(connection),
      statement_(std::move(statement)),
      text_(std::move(text)),
      context_(context) {
  SQLSMALLINT count = 0;
  call([&](SQLHSTMT handle) { return SQLNumResultCols(handle, &count); });
  for (int number = 1; number <= count; ++number) {
    fields_.push_back(describe(static_cast<SQLUSMALLINT>(number)));
  }
  connection_.reading_ = this;
}

SQLRETURN OdbcCursor::call(OdbcStart action, const Context* context) {
  return connection_.call(*statement_, text_, context, action);
}

Field OdbcCursor::describe(SQLUSMALLINT number) {
  std::array<SQLWCHAR, 512> name{};
  SQLSMALLINT length = 0;
  SQLSMALLINT code = 0;
  SQLULEN size = 0;
  SQLSMALLINT scale = 0;
  SQLSMALLINT nullable = 0;
  call([&](SQLHSTMT handle) {
    return SQLDescribeColW(handle, number, name.data(), name.size(), &length, &code, &size, &scale,
                           &nullable);
  });
  std::array<SQLWCHAR, 128> type_name{};
  call([&](SQLHSTMT handle) {
    return SQLColAttributeW(handle, number, SQL_DESC_TYPE_NAME, type_name.data(), sizeof type_name,
                            &length, nullptr);
  });
  return {from_wide_buffer(name), {kind_of_odbc_code(code), from_wide_buffer(type_name)}};
}

bool OdbcCursor::next() {
  if (rows_given_ * fields_.size() == block_.extents.size()) {
    block_.clear();
    rows_given_ = 0;
    if (!later_blocks_.take(block_)) {
      if (failure_) std::rethrow_exception(failure_);
      if (!read_row(block_)) return false;
    }
  }
  ++rows_given_;
  return true;
}

Stored OdbcCursor::value(std::size_t column) {
  const std::vector<RowBlock::Extent>& extents = block_.extents;
  const std::size_t index = (rows_given_ - 1) * fields_.size() + column;
  if (extents[index].is_null) return {};
  const std::size_t start = index == 0 ? 0 : extents[index - 1].end;
  return {fields_[column].type.kind == Kind::binary ? Stored::Form::bytes : Stored::Form::text,
          std::string_view(block_.data).substr(start, extents[index].end - start)};
}

void OdbcCursor::read_rest() {
  fill(block_);
  for (RowBlock later; statement_; later.clear()) {
    fill(later);
    if (!later.extents.empty()) later_blocks_.add(later);
  }
}

void OdbcCursor::fill(RowBlock& block) {
  constexpr std::size_t most_bytes = 1 << 20;
  try {
    while (block.bytes() < most_bytes && read_row(block)) {
    }
  } catch (const Error&) {
    failure_ = std::current_exception();
    block.extents.resize(block.extents.size() - (block.extents.size() % fields_.size()));
    finish();
  }
}

bool OdbcCursor::read_row(RowBlock& block) {
  if (!statement_ || fields_.empty() || call(SQLFetch, context_) == SQL_NO_DATA) {
    finish();
    return false;
  }
  SQLUSMALLINT number = 0;
  for (const Field& field : fields_) {
    const bool has_value = append_value(++number, field.type.kind, block.data);
    block.extents.push_back({block.data.size() & (SIZE_MAX >> 1U), !has_value});
  }
  return true;
}

bool OdbcCursor::append_value(SQLUSMALLINT number, Kind kind, std::string& data) {
  if (kind != Kind::binary && !connection_.reads_utf8_) {
    const bool has_value = read_value(number, SQL_C_WCHAR, wide_value_);
    append_from_wide(data, wide_value_);
    return has_value;
  }
  const bool has_value =
      read_value(number, kind == Kind::binary ? SQL_C_BINARY : SQL_C_CHAR, narrow_value_);
  const bool is_bare_bit = kind == Kind::boolean && narrow_value_.size() == 1 &&
                           (narrow_value_[0] == 0 || narrow_value_[0] == 1);
  if (is_bare_bit) narrow_value_[0] = narrow_value_[0] == 0 ? '0' : '1';
  data.append(narrow_value_.data(), narrow_value_.size());
  return has_value;
}

// A long value comes in parts. Each call tells how much was left before it, if the driver knows.
template <class Unit>
bool OdbcCursor::read_value(SQLUSMALLINT number, SQLSMALLINT type, std::vector<Unit>& units) {
  const std::size_t terminator = type == SQL_C_BINARY ? 0 : 1;
  units.clear();
  for (std::size_t room = 256;;) {
    const std::size_t start = units.size();
    units.resize(start + room + terminator);
    SQLLEN bytes_left = 0;
    const SQLRETURN status = call([&](SQLHSTMT handle) {
      return SQLGetData(handle, number, type, &units[start],
                        static_cast<SQLLEN>((room + terminator) * sizeof(Unit)), &bytes_left);
    });
    if (status == SQL_NO_DATA || bytes_left == SQL_NULL_DATA) {
      units.resize(start);
      return status == SQL_NO_DATA;
    }
    const std::size_t left =
        bytes_left == SQL_NO_TOTAL ? 3 * room : static_cast<std::size_t>(bytes_left) / sizeof(Unit);
    units.resize(start + std::min(left, room));
    if (left <= room) return true;
    room = left - room;
  }
}

void OdbcCursor::finish() {
  statement_.reset();
  if (connection_.reading_ == this) connection_.reading_ = nullptr;
}

}  // namespace xsparql::sql
