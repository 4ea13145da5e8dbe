#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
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
  // No statement that has one of these comes twice, so it need not be remembered.
  std::span<const std::string> unique_predicates;
  // With more than one, another thread may write to the output, until finish() returns.
  unsigned threads = 1;
  // In bytes, for finding repeats. Past this, it uses the disk.
  std::uint64_t memory = std::numeric_limits<std::uint64_t>::max();
};

// With no format it writes Turtle, or Annotated Turtle if a statement is annotated, or TriG for
// AnnotationForm::graphs. Relative IRIs resolve against the base, which may be empty.
//
// N-Triples and N-Quads stream. The other formats write all in finish(), but Turtle and its kin
// stream too once there is too much to hold. What the format cannot express throws
// UnfitFormat, with no place.
std::unique_ptr<QuadWriter> make_writer(std::optional<Format> format, const Namespaces& prefixes,
                                        std::string_view base, const WriterOptions& options,
                                        Output& output);

}  // namespace xsparql::rdf
