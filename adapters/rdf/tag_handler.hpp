#pragma once

#include <span>
#include <string>
#include <vector>

#include "adapters/xml/reader.hpp"

namespace xsparql::rdf {

struct XmlAttribute {
  Name name;
  std::string value;
};

// Reads an XML document, and hands on each start tag whole. An Error of the subclass gets the
// place of the last tag.
class TagHandler : private XmlHandler {
 public:
  TagHandler(Input& input, Context& context, const xml::ReadOptions& options)
      : reader_(input, context, options) {}

  void read() { reader_.read(*this); }

 protected:
  virtual void open(Name name, std::span<XmlAttribute> attributes) = 0;
  virtual void close() = 0;
  virtual void on_text(std::string_view text) = 0;
  // Before the tag that has it.
  virtual void on_namespace(std::string_view /*prefix*/, std::string_view /*uri*/) {}
  virtual void on_comment(std::string_view /*text*/) {}
  virtual void on_instruction(Name /*target*/, std::string_view /*text*/) {}

  // Of the last start tag.
  const Place& tag_place() const { return place_; }

 private:
  void start_document() final {}
  void end_document() final {}
  void start_element(Name name) final;
  void end_element() final;
  void namespace_binding(std::string_view prefix, std::string_view uri) final;
  void attribute(Name name, std::string_view value) final;
  void text(std::string_view text) final;
  void comment(std::string_view text) final;
  void processing_instruction(Name target, std::string_view text) final;
  void end_tag();

  xml::Reader reader_;
  Name name_;  // Of the start tag that is not handed on yet, if any.
  Place place_;
  // Those past the count are kept for their memory.
  std::vector<XmlAttribute> attributes_;
  std::size_t attribute_count_ = 0;
};

}  // namespace xsparql::rdf
