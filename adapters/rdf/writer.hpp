#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "adapters/rdf/annotation_forms.hpp"
#include "adapters/rdf/formats.hpp"
#include "adapters/rdf/quad_writer.hpp"
#include "runtime/model/name.hpp"
#include "runtime/sources/output.hpp"

namespace xsparql::rdf {

struct WriterOptions {
  // `keep` is also for statements that are known to be unique: it saves looking.
  Duplicates duplicates = Duplicates::remove;
  // Annotated Turtle needs no standard form, and heeds only `drop`.
  AnnotationForm annotations = AnnotationForm::native;
};

// With no format it writes Turtle, or Annotated Turtle if a statement is annotated, or TriG for
// AnnotationForm::graphs. Relative IRIs resolve against the base, which may be empty.
//
// N-Triples and N-Quads stream; the other formats write all in finish(). What the format cannot
// express throws an Error with no place.
std::unique_ptr<QuadWriter> make_writer(std::optional<Format> format, const Namespaces& prefixes,
                                        std::string_view base, const WriterOptions& options,
                                        Output& output);

}  // namespace xsparql::rdf
