#pragma once

namespace xsparql {

class FunctionLibrary;

// Each family of built-ins is one file with one of these; standard_library() calls them all.

// Sequences and nodes.

// Numbers and dates.

// Strings.

// Documents, JSON and serialization.

// RDF.

// SPARQL.

// Annotations.

// SQL.
void add_sql_functions(FunctionLibrary& library);

// What syntax lowers to.

}  // namespace xsparql
