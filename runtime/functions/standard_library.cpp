#include "runtime/functions/families.hpp"
#include "runtime/functions/library.hpp"

namespace xsparql {

const FunctionLibrary& standard_library() {
  static const FunctionLibrary standard = [] {
    FunctionLibrary library;
    // Sequences and nodes.

    // Numbers and dates.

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
