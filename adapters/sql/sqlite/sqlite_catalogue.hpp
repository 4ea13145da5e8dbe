#pragma once

#include "adapters/sql/driver.hpp"

struct sqlite3;

namespace xsparql::sql {

// What a declared type such as "CHAR(3)" says of its column's values.
ColumnType sqlite_type(std::string_view declared);

std::vector<TableName> list_sqlite_tables(Driver& driver);
void describe_sqlite_table(Driver& driver, sqlite3* connection, TableInfo& table);
std::optional<std::uint64_t> estimate_sqlite_rows(Driver& driver, const TableName& table);

}  // namespace xsparql::sql
