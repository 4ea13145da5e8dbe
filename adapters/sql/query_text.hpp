#pragma once

#include <string_view>

#include "runtime/sources/sql_catalogue.hpp"

// The little that we read of SQL that a user wrote.
namespace xsparql::sql {

// What follows the white space, comments and semicolons at the start.
std::string_view skip_sql_filler(std::string_view text);

// Throws unless the text starts as a query does. This gives the clear message; it is the read-only
// transaction that stops a write. Where a product may have no such transaction, a second statement
// and the words that write are refused too.
void require_query(std::string_view text, Product product);

}  // namespace xsparql::sql
