#pragma once

#include <string_view>

namespace xsparql::rdf {

// What RDF/XML keeps for its own syntax, by local name in RDF's namespace.
constexpr bool is_withdrawn_name(std::string_view local) {
  return local == "aboutEach" || local == "aboutEachPrefix" || local == "bagID";
}
constexpr bool is_syntax_name(std::string_view local) {
  return local == "RDF" || local == "ID" || local == "about" || local == "parseType" ||
         local == "resource" || local == "nodeID" || local == "datatype" ||
         is_withdrawn_name(local);
}

}  // namespace xsparql::rdf
