#pragma once

#include <string_view>

#include "runtime/model/tree.hpp"

namespace xsparql {

// Takes nodes as a stream of events. Views last for the call alone.
//
// The sender sees to it that they are well-formed: an element's bindings and attributes follow its
// start in any order, before its children; no attribute comes twice; every prefix used is bound.
// Text may come in pieces. Outside any element or document, each event is a node of its own.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  virtual void start_document() = 0;
  virtual void end_document() = 0;
  virtual void start_element(Name name) = 0;
  virtual void end_element() = 0;
  // An empty URI undeclares the prefix, which XML 1.0 can write for the empty prefix alone.
  virtual void namespace_binding(std::string_view prefix, std::string_view uri) = 0;
  virtual void attribute(Name name, std::string_view value) = 0;
  virtual void text(std::string_view text) = 0;
  virtual void comment(std::string_view text) = 0;
  virtual void processing_instruction(Name target, std::string_view text) = 0;
};

// Sends a node and all below it. An element declares all the namespaces in its scope.
void replay(Node node, XmlHandler& handler);

// Takes a sequence whose new nodes may come as events, so that they need never be built.
class ItemSink : public XmlHandler {
 public:
  // Only between whole nodes.
  virtual void item(const Item& item) = 0;
  // The sequence is complete. Not called after an error.
  virtual void finish() = 0;
};

}  // namespace xsparql
