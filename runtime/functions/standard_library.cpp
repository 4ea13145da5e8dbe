#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/mappings/families.hpp"

namespace xsparql {

const FunctionLibrary& standard_library() {
  static const FunctionLibrary standard = [] {
    FunctionLibrary library;
    // Sequences and nodes.
    add_sequence_functions(library);
    add_folds(library);
    add_higher_order_functions(library);
    add_sort_functions(library);
    add_diagnostic_functions(library);
    add_node_functions(library);
    add_identifier_functions(library);
    add_qname_functions(library);
    add_map_functions(library);
    add_array_functions(library);

    // Numbers and dates.
    add_numeric_functions(library);
    add_math_functions(library);
    add_random_generator(library);
    add_date_functions(library);
    add_date_component_functions(library);
    add_format_functions(library);

    // Strings.
    add_string_functions(library);
    add_collated_functions(library);
    add_regex_functions(library);
    add_uri_functions(library);

    // Documents, JSON and serialization.
    add_document_functions(library);
    add_text_file_functions(library);
    add_csv_functions(library);
    add_environment_functions(library);
    add_serialize_function(library);
    add_json_functions(library);
    add_json_xml_functions(library);
    add_json_document_function(library);

    // RDF.
    add_skolem_functions(library);
    add_template_terms(library);
    add_term_functions(library);

    // SPARQL.
    sparql::add_aggregates(library);
    sparql::add_casts(library);
    sparql::add_comparisons(library);
    sparql::add_crypto_builtins(library);
    sparql::add_date_builtins(library);
    sparql::add_numeric_builtins(library);
    sparql::add_string_builtins(library);
    sparql::add_term_builtins(library);

    // Annotations.
    add_annotation_functions(library);
    add_annotation_operators(library);
    add_interval_relations(library);

    // SQL.
    add_sql_functions(library);

    // Mappings.
    add_mapped_graphs(library);
    add_mapped_terms(library);
    add_record_sources(library);
    add_record_places(library);
    add_xml_sources(library);

    // What syntax lowers to.
    add_expression_operators(library);
    add_node_operators(library);
    add_node_name_operators(library);
    add_pattern_operators(library);
    add_update_operators(library);

    return library;
  }();
  return standard;
}

}  // namespace xsparql
