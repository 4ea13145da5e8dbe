#include "adapters/rdf/reading/rdf_xml_grammar.hpp"
#include "adapters/rdf/reading/xml_literal.hpp"

namespace xsparql::rdf {
namespace {

// Sends each event to the grammar, or to the XML literal that it is part of.
class RdfXmlReader final : public TagHandler {
 public:
  RdfXmlReader(const Reading& reading, const xml::ReadOptions& options)
      : TagHandler(reading.input, reading.context, options), reading_(reading), grammar_(reading) {}

 private:
  void open(Name name, std::span<XmlAttribute> attributes) override {
    if (grammar_.is_in_literal()) return literal_.start_element(name, attributes);
    const bool has_warned = grammar_.has_encoded_iri();
    grammar_.open(name, attributes);
    if (has_warned || !grammar_.has_encoded_iri()) return;
    reading_.context.warn(Error("", "an IRI holds a space or an angle bracket")
                              .at(tag_place())
                              .hint("these are read as %20, %3C and %3E, here and further on"));
  }

  void close() override {
    if (literal_.is_inside_element()) return literal_.end_element();
    if (grammar_.is_in_literal()) grammar_.text(literal_.take());
    grammar_.close();
  }

  void on_text(std::string_view text) override {
    grammar_.is_in_literal() ? literal_.text(text) : grammar_.text(text);
  }

  void on_namespace(std::string_view prefix, std::string_view uri) override {
    if (!grammar_.is_in_literal() && !uri.empty()) reading_.sink.prefix(prefix, uri);
  }

  void on_comment(std::string_view text) override {
    if (grammar_.is_in_literal()) literal_.comment(text);
  }

  void on_instruction(Name target, std::string_view text) override {
    if (grammar_.is_in_literal()) literal_.processing_instruction(target, text);
  }

  const Reading& reading_;
  RdfXmlGrammar grammar_;
  XmlLiteral literal_;
};

}  // namespace

void read_rdf_xml(const Reading& reading, const xml::ReadOptions& options) {
  RdfXmlReader(reading, options).read();
}

}  // namespace xsparql::rdf
