#pragma once

#include <absl/functional/function_ref.h>

#include "adapters/sql/scope.hpp"

namespace xsparql::sql {

using PrepareSelect = absl::FunctionRef<std::unique_ptr<Statement>(const Select&)>;

// The ODBC drivers of MySQL and MariaDB hold a whole result in memory. So a statement that reads
// all of a large table is sent in pages, each of which starts after the primary key that the last
// one ended on. The transaction's snapshot makes them fit together. Any other is given back as it
// is.
std::unique_ptr<Statement> in_pages(std::unique_ptr<Statement> whole, const Select& select,
                                    const Scope& scope, PrepareSelect prepare);

}  // namespace xsparql::sql
