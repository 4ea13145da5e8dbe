#pragma once

#include <cstdint>
#include <string>

#include "adapters/xml/writing/html.hpp"
#include "adapters/xml/writing/markup_writer.hpp"
#include "runtime/model/tree_builder.hpp"

namespace xsparql::xml {

// A MarkupWriter that starts HTML's `head` with a `meta` element for the content type, and drops
// any that was there.
class ContentTypeFilter final : public XmlHandler {
 public:
  ContentTypeFilter(const Serialization& parameters, Output& output);

  void start_document() override {}
  void end_document() override {}
  void start_element(Name name) override;
  void end_element() override;
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    target_->namespace_binding(prefix, uri);
  }
  void attribute(Name name, std::string_view value) override;
  void text(std::string_view text) override { content().text(text); }
  void comment(std::string_view text) override { content().comment(text); }
  void processing_instruction(Name target, std::string_view text) override {
    content().processing_instruction(target, text);
  }
  void finish() { writer_.finish(); }

 private:
  // The target, once the start tag of the current element is over.
  XmlHandler& content();

  HtmlRules html_;
  std::string content_type_;
  MarkupWriter writer_;
  // An old `meta` element waits here until its attributes have told what it is.
  TreeBuilder held_;
  bool holds_content_type_ = false;
  XmlHandler* target_ = &writer_;
  std::uint32_t depth_ = 0;
  std::uint32_t head_depth_ = 0;  // Zero outside `head`.
  Name due_;                      // The new `meta` element, until it is written.
};

}  // namespace xsparql::xml
