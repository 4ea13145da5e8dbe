#pragma once

#include "compiler/mappings/mapping.hpp"
#include "runtime/sources/sql_query.hpp"

namespace xsparql::mappings {

// With its database's name, if that is not the default one.
std::string qualified_table(const LogicalSource& source);
const sql::Table& table_of(const LogicalSource& source, Databases& databases);

// Of a table or a query, in their order. Throws if a query has two of one name.
std::vector<std::string> column_names(const LogicalSource& source, Databases& databases);

// A reference without the quotes that it may have.
std::string unquoted_column(std::string_view reference);

// The one of the names that a reference of the triples map means. Throws if there is none.
const std::string& find_column(const TriplesMap& map, std::string_view reference,
                               const std::vector<std::string>& names, Databases& databases);

}  // namespace xsparql::mappings
