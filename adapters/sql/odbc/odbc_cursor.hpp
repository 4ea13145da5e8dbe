#pragma once

#include <exception>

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
  // A value in `data_`, which starts where the one before it ends.
  struct Extent {
    std::size_t end : 63;
    bool is_null : 1;
  };

  SQLRETURN call(OdbcStart action, const Context* context = nullptr);
  Field describe(SQLUSMALLINT number);
  bool read_row();
  // Both return false for NULL.
  bool append_value(SQLUSMALLINT number, Kind kind);
  template <class Unit>
  bool read_value(SQLUSMALLINT number, SQLSMALLINT type, std::vector<Unit>& units);
  void finish();

  OdbcConnection& connection_;
  std::optional<OdbcHandle> statement_;
  std::string text_;
  const Context* context_;
  std::vector<Field> fields_;

  // The current row, and any that were read ahead.
  std::string data_;
  std::vector<Extent> extents_;
  std::size_t rows_held_ = 0;
  std::size_t rows_given_ = 0;
  std::exception_ptr failure_;

  std::vector<SQLWCHAR> wide_value_;
  std::vector<char> narrow_value_;
};

}  // namespace xsparql::sql
