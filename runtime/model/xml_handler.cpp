#include "runtime/model/xml_handler.hpp"

namespace xsparql {
namespace {

// Sends the event that starts a node, and returns whether an end must follow.
bool send_start(Node node, XmlHandler& handler) {
  switch (node.kind()) {
    case NodeKind::document: handler.start_document(); return true;
    case NodeKind::element: handler.start_element(node.name()); return true;
    case NodeKind::text: handler.text(node.string_value()); break;
    case NodeKind::comment: handler.comment(node.string_value()); break;
    case NodeKind::attribute: handler.attribute(node.name(), node.string_value()); break;
    case NodeKind::processing_instruction:
      handler.processing_instruction(node.name(), node.string_value());
      break;
    case NodeKind::namespace_binding:
      handler.namespace_binding(node.name().local(), node.string_value());
      break;
  }
  return false;
}

void send_end(Node node, XmlHandler& handler) {
  if (node.kind() == NodeKind::document) {
    handler.end_document();
  } else {
    handler.end_element();
  }
}

}  // namespace

void replay(Node node, XmlHandler& handler) {
  if (!send_start(node, handler)) return;
  const Namespaces in_scope = node.in_scope_namespaces();
  for (const auto& [prefix, uri] : in_scope.bindings()) handler.namespace_binding(prefix, uri);

  // A loop, as documents can be deeper than the stack.
  Node open = node;
  const std::uint32_t end = node.index() + node.record().size;
  for (std::uint32_t at = node.index() + 1; at < end; ++at) {
    const Node next(node.tree(), at);
    for (; open != next.parent(); open = open.parent()) send_end(open, handler);
    if (open == node && next.kind() == NodeKind::namespace_binding) continue;
    if (send_start(next, handler)) open = next;
  }
  for (; open != node; open = open.parent()) send_end(open, handler);
  send_end(node, handler);
}

}  // namespace xsparql
