#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "adapters/rdf/annotation_forms.hpp"
#include "adapters/rdf/formats.hpp"
#include "adapters/xml/reader.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/sources/rdf_syntax.hpp"

namespace xsparql::rdf {

struct SyntaxOptions {
  // `--from`: every input is in exactly this format, whatever its name and content suggest.
  std::optional<Format> format;
  // `--base`. If it is empty, an input's base is its own address.
  std::string base;
  // Those that write_turtle() declares.
  Namespaces prefixes;
  // `--skip-bad-records`: a bad line of N-Triples or N-Quads is a warning.
  bool skip_bad_records = false;
  xml::ReadOptions xml;

  // `--domain`, for a file with no `@domain`. If it is null, each annotation's shape decides.
  const annotations::Domain* domain = nullptr;
  // What read() makes of `--annotations` and `--default-annotation`.
  AnnotationForm annotations = AnnotationForm::native;
  Item default_annotation;
};

class Syntax final : public RdfSyntax {
 public:
  explicit Syntax(SyntaxOptions options = {}) : options_(std::move(options)) {}

  std::string_view media_types() const override;
  void read(Input& input, QuadSink& sink, Context& context) override;
  void read_turtle(std::string_view text, const Namespaces& prefixes, std::string_view base,
                   QuadSink& sink, Context& context) override;
  // TriG if it has named graphs, and Annotated Turtle if it has annotations. If it has both, they
  // are reified.
  std::string write_turtle(const GraphValue& graph) override;

  // By all readings so far.
  std::uint64_t skipped_records() const { return skipped_records_; }

 private:
  void parse(Input& input, QuadSink& sink, Context& context);

  SyntaxOptions options_;
  std::uint64_t skipped_records_ = 0;
};

}  // namespace xsparql::rdf
