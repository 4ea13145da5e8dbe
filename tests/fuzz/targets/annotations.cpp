#include "../rdf_round_trip.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/utf8.hpp"

// The bytes as one annotation, and as a file of Annotated Turtle.
namespace xsparql::fuzz {
namespace {

void read_annotation(std::string_view text) {
  namespace algebra = xsparql::annotations;
  Namespaces prefixes;
  prefixes.bind("", "http://example.org/");
  algebra::Notation notation{nullptr, &prefixes, "http://example.org/", Context({}).now()};
  Item value;
  if (!succeeds([&] { value = algebra::parse(text, notation); }) || value.is_absent()) return;
  notation.domain = &algebra::domain_of(value);
  require(algebra::equal(algebra::parse(string_of(value), notation), value),
          "the canonical form reads as the same value");
  succeeds([&] {
    require(algebra::equal(algebra::oplus(value, value), value), "⊕ is idempotent");
    require(algebra::is_below(algebra::otimes(value, value), value), "⊗ never widens");
  });
}

}  // namespace

void annotations(std::string_view bytes) {
  if (utf8::first_invalid(bytes) == std::string_view::npos) read_annotation(bytes);
  round_trip(bytes, rdf::Format::attl, rdf::Format::attl);
}

}  // namespace xsparql::fuzz
