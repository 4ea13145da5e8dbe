#include "adapters/rdf/syntax.hpp"

#include "adapters/rdf/reading/readers.hpp"
#include "adapters/rdf/writer.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::rdf {
namespace {

struct NamedGraphFinder final : QuadSink {
  void add(const Quad& quad) override { has_found |= quad.graph.kind != TermKind::none; }

  bool has_found = false;
};

TurtleDialect dialect_of(Format format, const SyntaxOptions& options) {
  using Annotations = TurtleDialect::Annotations;
  if (format == Format::trig) return {.has_graphs = true};
  if (format == Format::attl) return {.annotations = Annotations::always, .domain = options.domain};
  if (options.format) return {};
  return {.annotations = Annotations::where_evident, .domain = options.domain};
}

}  // namespace

std::string_view Syntax::media_types() const {
  return "text/turtle, application/trig, application/n-triples, application/n-quads, "
         "application/rdf+xml;q=0.9, */*;q=0.1";
}

void Syntax::read(Input& input, QuadSink& sink, Context& context) {
  if (options_.annotations == AnnotationForm::native && options_.default_annotation.is_absent()) {
    return parse(input, sink, context);
  }
  const auto annotator = make_default_annotator(options_.default_annotation, sink);
  const auto decoder = make_annotation_decoder(
      options_.annotations, {input.origin().name, input.origin().uri, context.now()}, *annotator);
  parse(input, *decoder, context);
  decoder->finish();
}

void Syntax::parse(Input& input, QuadSink& sink, Context& context) {
  const Format format = options_.format ? *options_.format : recognize_format(input);
  const std::string_view base = options_.base.empty() ? input.origin().uri : options_.base;
  if (format == Format::jsonld) {
    throw Error("", "JSON-LD can be written, but not read")
        .at(Place{.file = input.origin().name})
        .hint("get the data as Turtle, TriG, N-Triples, N-Quads or RDF/XML");
  }
  if (format == Format::rdfxml) return read_rdf_xml({input, base, sink, context}, options_.xml);
  Decoding decoding = data_decoding(context);
  decoding.marks_bad_bytes = is_line_based(format) && options_.skip_bad_records;
  const std::unique_ptr<Input> text = decode_text(input, std::move(decoding));
  const Reading reading{*text, base, sink, context};
  if (!is_line_based(format)) return read_turtle_dialect(reading, dialect_of(format, options_));
  skipped_records_ +=
      read_lines(reading, format, options_.skip_bad_records ? BadLines::skip : BadLines::fail);
}

void Syntax::read_turtle(std::string_view text, const Namespaces& prefixes, std::string_view base,
                         QuadSink& sink, Context& context) {
  // It takes all that write_turtle() gives.
  MemoryInput input(text, {.name = "(Turtle in a string)"});
  read_turtle_dialect({input, base, sink, context},
                      {.has_graphs = true,
                       .annotations = TurtleDialect::Annotations::where_evident,
                       .domain = options_.domain,
                       .prefixes = &prefixes});
}

std::string Syntax::write_turtle(const GraphValue& graph) {
  NamedGraphFinder named_graphs;
  graph.replay(named_graphs);
  StringOutput output;
  const auto writer =
      make_writer(named_graphs.has_found ? Format::trig : Format::attl, options_.prefixes,
                  options_.base, {.annotations = AnnotationForm::reified}, output);
  graph.replay(*writer);
  writer->finish();
  return output.take();
}

}  // namespace xsparql::rdf
