#pragma once

#include <absl/functional/function_ref.h>

#include "adapters/sql/driver.hpp"
#include "adapters/sql/interrupt_watch.hpp"
#include "adapters/sql/odbc/odbc_handle.hpp"

namespace xsparql::sql {

class OdbcCursor;

// Starts a statement on its handle: by executing it, or by a call of the catalogue interface.
using OdbcStart = absl::FunctionRef<SQLRETURN(SQLHSTMT)>;

// Many drivers allow one unfinished result at a time. So when a statement starts, the cursor that
// is still reading takes the rest of its rows, and keeps them in a temporary file.
class OdbcConnection {
 public:
  explicit OdbcConnection(std::string url);
  OdbcConnection(const OdbcConnection&) = delete;
  OdbcConnection& operator=(const OdbcConnection&) = delete;
  ~OdbcConnection();

  Product product() const { return product_; }
  std::string info(SQLUSMALLINT what) const;
  Folding folding() const;
  bool supports(SQLUSMALLINT function) const;
  // For a driver whose narrow text is known to be UTF-8.
  void read_text_as_utf8() { reads_utf8_ = true; }

  // The text is for messages.
  std::unique_ptr<Cursor> open(const std::string& text, const Context* context, OdbcStart start);

 private:
  friend class OdbcCursor;

  // Makes a call that may wait for the server. Throws if it fails; SQL_NO_DATA is no failure.
  SQLRETURN call(const OdbcHandle& statement, const std::string& text, const Context* context,
                 OdbcStart action);
  [[noreturn]] void fail(const Diagnostic& diagnostic, const std::string& text);

  std::string url_;
  OdbcHandle environment_;
  OdbcHandle connection_;
  Product product_ = Product::other;
  bool reads_utf8_ = false;
  std::optional<Error> loss_;
  OdbcCursor* reading_ = nullptr;
  SQLHSTMT waiting_ = nullptr;
  InterruptWatch watch_;
};

}  // namespace xsparql::sql
