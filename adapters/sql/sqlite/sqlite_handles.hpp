#pragma once

#include <sqlite3.h>

#include <memory>

#include "adapters/sql/values/types.hpp"

namespace xsparql::sql {

// How often a running statement asks whether to stop.
constexpr int instructions_between_checks = 10000;

struct SqliteRelease {
  void operator()(sqlite3* connection) const { sqlite3_close_v2(connection); }
  void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
};
using SqliteConnection = std::unique_ptr<sqlite3, SqliteRelease>;
using SqliteStatement = std::unique_ptr<sqlite3_stmt, SqliteRelease>;

inline Stored stored_value(sqlite3_value* value) {
  const auto with_size = [&](const void* data) {
    return std::string_view(static_cast<const char*>(data),
                            static_cast<std::size_t>(sqlite3_value_bytes(value)));
  };
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
      return {.form = Stored::Form::integer, .integer = sqlite3_value_int64(value)};
    case SQLITE_FLOAT: return {.form = Stored::Form::real, .real = sqlite3_value_double(value)};
    case SQLITE_TEXT: {
      const unsigned char* text = sqlite3_value_text(value);
      if (text == nullptr) throw std::bad_alloc();  // Even empty text has its terminator.
      return {Stored::Form::text, with_size(text)};
    }
    case SQLITE_BLOB: return {Stored::Form::bytes, with_size(sqlite3_value_blob(value))};
    default: return {};
  }
}

}  // namespace xsparql::sql
