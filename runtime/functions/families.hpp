#pragma once

namespace xsparql {

class FunctionLibrary;

// Each family of built-ins is one file with one of these; standard_library() calls them all.

// Sequences and nodes.

// Numbers and dates.
void add_numeric_functions(FunctionLibrary& library);
void add_math_functions(FunctionLibrary& library);
void add_random_generator(FunctionLibrary& library);
void add_date_functions(FunctionLibrary& library);
void add_date_component_functions(FunctionLibrary& library);
void add_format_functions(FunctionLibrary& library);

// Strings.

// Documents, JSON and serialization.

// RDF.

// SPARQL.

// Annotations.

// SQL.
void add_sql_functions(FunctionLibrary& library);

// What syntax lowers to.

}  // namespace xsparql
