#pragma once

#include "adapters/sql/database.hpp"
#include "adapters/sql/misfits.hpp"
#include "adapters/sql/scope.hpp"
#include "adapters/sql/values/cells.hpp"

namespace xsparql::sql {

// Resolves the columns and writes the SQL. The scope's tables are the database's.
std::unique_ptr<Statement> make_statement(Database& database, const Select& select, Scope scope,
                                          CellStyle style, Misfits& misfits);

}  // namespace xsparql::sql
