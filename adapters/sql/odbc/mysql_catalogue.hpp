#pragma once

#include "adapters/sql/driver.hpp"

// MySQL's and MariaDB's information schema, which has the collations that ODBC's catalogue lacks.
namespace xsparql::sql {

std::vector<TableName> list_mysql_tables(Driver& driver);
void describe_mysql_table(Driver& driver, TableInfo& table);
std::optional<std::uint64_t> estimate_mysql_rows(Driver& driver, const TableName& table);

}  // namespace xsparql::sql
