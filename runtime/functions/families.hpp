#pragma once

namespace xsparql {

class FunctionLibrary;

// Each family of built-ins is one file with one of these; standard_library() calls them all.

// Sequences and nodes.
void add_sequence_functions(FunctionLibrary& library);
void add_folds(FunctionLibrary& library);
void add_higher_order_functions(FunctionLibrary& library);
void add_sort_functions(FunctionLibrary& library);
void add_diagnostic_functions(FunctionLibrary& library);
void add_node_functions(FunctionLibrary& library);
void add_identifier_functions(FunctionLibrary& library);
void add_qname_functions(FunctionLibrary& library);
void add_map_functions(FunctionLibrary& library);
void add_array_functions(FunctionLibrary& library);

// Numbers and dates.
void add_numeric_functions(FunctionLibrary& library);
void add_math_functions(FunctionLibrary& library);
void add_random_generator(FunctionLibrary& library);
void add_date_functions(FunctionLibrary& library);
void add_date_component_functions(FunctionLibrary& library);
void add_format_functions(FunctionLibrary& library);

// Strings.
void add_string_functions(FunctionLibrary& library);
void add_collated_functions(FunctionLibrary& library);
void add_regex_functions(FunctionLibrary& library);
void add_uri_functions(FunctionLibrary& library);

// Documents, JSON and serialization.
void add_document_functions(FunctionLibrary& library);
void add_text_file_functions(FunctionLibrary& library);
void add_csv_functions(FunctionLibrary& library);
void add_environment_functions(FunctionLibrary& library);
void add_serialize_function(FunctionLibrary& library);
void add_json_functions(FunctionLibrary& library);
void add_json_xml_functions(FunctionLibrary& library);
void add_json_document_function(FunctionLibrary& library);

// RDF.
void add_skolem_functions(FunctionLibrary& library);
void add_template_terms(FunctionLibrary& library);
void add_term_functions(FunctionLibrary& library);

// SPARQL.
namespace sparql {
void add_aggregates(FunctionLibrary& library);
void add_casts(FunctionLibrary& library);
void add_comparisons(FunctionLibrary& library);
void add_crypto_builtins(FunctionLibrary& library);
void add_date_builtins(FunctionLibrary& library);
void add_numeric_builtins(FunctionLibrary& library);
void add_string_builtins(FunctionLibrary& library);
void add_term_builtins(FunctionLibrary& library);
}  // namespace sparql

// Annotations.
void add_annotation_functions(FunctionLibrary& library);
void add_annotation_operators(FunctionLibrary& library);
void add_interval_relations(FunctionLibrary& library);

// SQL.
void add_sql_functions(FunctionLibrary& library);

// What syntax lowers to.
void add_expression_operators(FunctionLibrary& library);
void add_node_operators(FunctionLibrary& library);
void add_node_name_operators(FunctionLibrary& library);
void add_pattern_operators(FunctionLibrary& library);
void add_update_operators(FunctionLibrary& library);

}  // namespace xsparql
