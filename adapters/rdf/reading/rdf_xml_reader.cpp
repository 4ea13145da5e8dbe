#include "adapters/rdf/reading/readers.hpp"

namespace xsparql::rdf {

void read_rdf_xml(const Reading& reading) {
  throw Error("", "reading RDF/XML is not supported")
      .at(Place{.file = reading.input.origin().name});
}

}  // namespace xsparql::rdf
