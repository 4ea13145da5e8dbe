#pragma once

#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// Nothing for a type that we do not know by its id.
std::optional<ColumnType> builtin_postgresql_type(std::uint32_t id);
ColumnType look_up_postgresql_type(Driver& driver, std::uint32_t id);

std::vector<TableName> list_postgresql_tables(Driver& driver);
void describe_postgresql_table(Driver& driver, TableInfo& table);

}  // namespace xsparql::sql
