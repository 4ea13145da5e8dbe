#include "../rdf_round_trip.hpp"

namespace xsparql::fuzz {

void rdf_xml(std::string_view bytes) {
  round_trip(bytes, rdf::Format::rdfxml, rdf::Format::ntriples);
}

}  // namespace xsparql::fuzz
