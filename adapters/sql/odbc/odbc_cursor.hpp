#pragma once

#include <exception>

#include "adapters/sql/odbc/held_rows.hpp"
#include "adapters/sql/odbc/odbc_connection.hpp"

namespace xsparql::sql {

// From a code such as SQL_VARCHAR.
Kind kind_of_odbc_code(int code);

class OdbcCursor final : public Cursor {
 public:
  // The statement has been started.
  OdbcCursor(OdbcConnection& connection, OdbcHandle statement, std::string text,
             const Context* context);
  OdbcCursor(const OdbcCursor&) = delete;
  OdbcCursor& operator=(const OdbcCursor&) = delete;
  ~OdbcCursor() override { finish(); }

  std::vector<Field> fields() override { return fields_; }
  bool next() override;
  Stored value(std::size_t column) override;

  // Frees the connection for another statement. A failure waits until next() comes to it.
  void read_rest();

 private:
  SQLRETURN call(OdbcStart action, const Context* context = nullptr);
  Field describe(SQLUSMALLINT number);
  void fill(RowBlock& block);
  bool read_row(RowBlock& block);
  // Both return false for NULL.
  bool append_value(SQLUSMALLINT number, Kind kind, std::string& data);
  template <class Unit>
  bool read_value(SQLUSMALLINT number, SQLSMALLINT type, std::vector<Unit>& units);
  void finish();

  OdbcConnection& connection_;
  std::optional<OdbcHandle> statement_;
  std::string text_;
  const Context* context_;
  std::vector<Field> fields_;

  RowBlock block_;  // The current row, and any that were read ahead.
  BlockQueue later_blocks_;
  std::size_t rows_given_ = 0;
  std::exception_ptr failure_;

  std::vector<SQLWCHAR> wide_value_;
  std::vector<char> narrow_value_;
};

}  // namespace xsparql::sql
