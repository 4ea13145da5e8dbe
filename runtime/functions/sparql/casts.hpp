#pragma once

#include <string_view>

namespace xsparql::sparql {

// Whether a function with this IRI is one that sparql:cast provides.
bool is_cast(std::string_view iri);

}  // namespace xsparql::sparql
