#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "adapters/rdf/quad_writer.hpp"

// Annotations as standard RDF, and back. With `an:` for our own vocabulary, and a literal whose
// datatype names the domain, `:s :p :o . [2009]` becomes
//
//   reified   [] a rdf:Statement ; rdf:subject :s ; rdf:predicate :p ; rdf:object :o ;
//               an:annotation "[2009,2009]"^^an:temporal .
//   graphs    <urn:xsparql:annotation:DIGEST> { :s :p :o }
//             <urn:xsparql:annotation:DIGEST> an:annotation "[2009,2009]"^^an:temporal .
//
// The triple itself is not asserted, as that would say that it always holds. A reification stands
// in the triple's graph; an annotation's graph names that with `an:graph`.
//
// Each filter passes statements on to a sink, which must outlive it and which it does not finish.
namespace xsparql::rdf {

// The values of `--annotations`, and `native` for none.
enum class AnnotationForm : std::uint8_t { native, drop, reified, graphs, sources };
std::optional<AnnotationForm> annotation_form_by_name(std::string_view name);

// For writing: drop, reified or graphs. Other forms pass all on as it is.
std::unique_ptr<QuadWriter> make_annotation_encoder(AnnotationForm form, QuadSink& sink);

struct AnnotationSource {
  std::string_view name;  // For messages.
  std::string_view iri;
  Item now;  // As in annotations::Notation.
};
// For reading one source: reified or graphs; or sources, which moves every triple to the default
// graph, with its graph's IRI or else the source's as provenance. Other forms pass all on as it is.
std::unique_ptr<QuadWriter> make_annotation_decoder(AnnotationForm form,
                                                    const AnnotationSource& source, QuadSink& sink);

// `--default-annotation`: gives it to each statement that has none.
std::unique_ptr<QuadWriter> make_default_annotator(Item annotation, QuadSink& sink);

}  // namespace xsparql::rdf
