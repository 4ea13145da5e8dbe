#pragma once

#include <sql.h>
#include <sqlext.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Text crosses the interface as UTF-16, which no locale or code page can spoil.
namespace xsparql::sql {

// With a terminating zero, which is not part of the text.
using WideText = std::vector<SQLWCHAR>;
WideText to_wide(std::string_view text);
// A lone surrogate gives bytes that are not UTF-8, for the reader to report.
void append_from_wide(std::string& out, std::span<const SQLWCHAR> units);
// Of a buffer that a call has filled, up to the first zero.
std::string from_wide_buffer(std::span<const SQLWCHAR> buffer);

// ODBC passes numbers where it declares pointers.
inline SQLPOINTER as_attribute(SQLULEN value) {
  return reinterpret_cast<SQLPOINTER>(value);  // NOLINT(performance-no-int-to-ptr)
}

struct Diagnostic {
  std::string state;  // Such as 08S01.
  std::string message;
};

class OdbcHandle {
 public:
  // Null if it cannot be made.
  OdbcHandle(SQLSMALLINT type, SQLHANDLE parent);
  static OdbcHandle environment();

  SQLHANDLE get() const { return handle_.get(); }
  // Why the latest call failed.
  Diagnostic diagnostic() const;

 private:
  struct Free {
    SQLSMALLINT type;
    void operator()(SQLHANDLE handle) const { SQLFreeHandle(type, handle); }
  };

  std::unique_ptr<void, Free> handle_;
};

}  // namespace xsparql::sql
