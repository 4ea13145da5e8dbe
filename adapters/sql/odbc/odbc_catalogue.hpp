#pragma once

#include "adapters/sql/odbc/odbc_connection.hpp"

// The catalogue of any source, by ODBC's own calls.
namespace xsparql::sql {

// If the default schema is not known, all tables count as visible.
std::vector<TableName> list_odbc_tables(OdbcConnection& connection,
                                        const std::string& default_schema);
void describe_odbc_table(OdbcConnection& connection, TableInfo& table);
std::optional<std::uint64_t> estimate_odbc_rows(OdbcConnection& connection, const TableName& table);

}  // namespace xsparql::sql
