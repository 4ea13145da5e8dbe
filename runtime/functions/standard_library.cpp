#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"

namespace xsparql {

const FunctionLibrary& standard_library() {
  static const FunctionLibrary standard = [] {
    FunctionLibrary library;
    // Sequences and nodes.

    // Numbers and dates.
    add_numeric_functions(library);
    add_math_functions(library);
    add_random_generator(library);
    add_date_functions(library);
    add_date_component_functions(library);
    add_format_functions(library);

    // Strings.

    // Documents, JSON and serialization.

    // RDF.

    // SPARQL.

    // Annotations.

    // SQL.
    add_sql_functions(library);

    // What syntax lowers to.

    return library;
  }();
  return standard;
}

}  // namespace xsparql
