#pragma once

#include "adapters/sql/dialect.hpp"

struct sqlite3;

namespace xsparql::sql {

const Dialect& sqlite_dialect();

// SQLite has no dates, booleans or UUIDs, so one such value can be stored in many ways. The dialect
// compares these kinds through a function that reads them as cells are read, and so by no index.
bool is_compared_by_function(Kind kind);
// Defines the functions that the dialect's SQL calls.
void add_dialect_functions(sqlite3* connection);

}  // namespace xsparql::sql
