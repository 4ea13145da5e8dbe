#include "runtime/execution/builder.hpp"
#include "runtime/execution/content.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::execution {
namespace {

class NodeConstructor : public Evaluator {
 protected:
  NodeConstructor(const ir::NewNode& node, Builder& builder)
      : node_(node), name_(builder.build(node.name)), parts_(builder.build(node.content)) {}

  const ir::NewNode& node() const { return node_; }
  const Evaluators& parts() const { return parts_; }
  Name name(Frame& frame) const {
    return name_ ? qname_of(name_->evaluate(frame).first()) : Name();
  }

 private:
  const ir::NewNode& node_;
  EvaluatorPtr name_;
  Evaluators parts_;
};

// An element or a document.
class ParentConstructor final : public NodeConstructor {
 public:
  ParentConstructor(const ir::NewNode& node, Builder& builder) : NodeConstructor(node, builder) {
    const std::string& base_uri = node.statics->base_uri;
    if (!base_uri.empty()) base_uri_ = Item::of_text(Type::any_uri, base_uri);
  }

  Sequence evaluate(Frame& frame) const override {
    TreeBuilder tree;
    Content content(tree);
    write(frame, content);
    return tree.finish(base_uri_);
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    Content* content = receiver.content();
    if (content == nullptr) return Evaluator::push(frame, receiver);
    write(frame, *content);
    return Flow::more;
  }

 private:
  void write(Frame& frame, Content& content) const {
    if (node().kind == NodeKind::document) {
      content.start_document();
      write_parts(frame, content);
      content.end_document();
      return;
    }
    content.start_element(name(frame));
    for (const auto& [prefix, uri] : node().namespaces.bindings()) {
      content.namespace_binding(prefix, uri);
    }
    write_parts(frame, content);
    content.end_element();
  }

  void write_parts(Frame& frame, Content& content) const {
    const StaticContext& rules = *node().statics;
    const bool copies_plainly = rules.preserve_namespaces && rules.inherit_namespaces;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Evaluator& part = *parts()[i];
      located(part.span(), [&] {
        if (copies_plainly || is_nested(node().content[i])) {
          part.push(frame, content);
        } else {
          content.copy(part.evaluate(frame), rules);
        }
      });
      content.end_expression();
    }
  }

  static bool is_nested(const ir::Expr& part) {
    const auto* child = part.as<ir::NewNode>();
    return child != nullptr && child->is_nested;
  }

  Item base_uri_;
};

void check_namespace_node(std::string_view prefix, std::string_view uri) {
  if (uri.empty() || prefix == "xmlns" || uri == vocabulary::xmlns ||
      (prefix == "xml") != (uri == vocabulary::xml)) {
    throw Error("XQDY0101", "the prefix \"{}\" cannot be bound to \"{}\"", prefix, uri);
  }
}

// A node that has a value and no children.
class LeafConstructor final : public NodeConstructor {
 public:
  LeafConstructor(const ir::NewNode& node, Builder& builder) : NodeConstructor(node, builder) {}

  Sequence evaluate(Frame& frame) const override {
    TreeBuilder tree;
    write(frame, tree);
    return tree.is_complete() ? tree.finish() : Item();
  }
  Flow push(Frame& frame, Receiver& receiver) const override {
    Content* content = receiver.content();
    if (content == nullptr || !content->is_open() || node().kind == NodeKind::namespace_binding) {
      return Evaluator::push(frame, receiver);
    }
    write(frame, *content);
    return Flow::more;
  }

 private:
  void write(Frame& frame, XmlHandler& handler) const {
    const Name leaf_name = name(frame);
    std::string value;
    bool has_value = false;
    for (const EvaluatorPtr& part : parts()) {
      const Sequence items = part->evaluate(frame);
      has_value = has_value || !items.empty();
      located(part->span(), [&] { append_joined(value, items); });
    }
    if (node().kind == NodeKind::text && !has_value) return;
    located(span(), [&] { send(leaf_name, value, handler); });
  }

  void send(Name leaf_name, std::string_view value, XmlHandler& handler) const {
    switch (node().kind) {
      case NodeKind::attribute:
        handler.attribute(leaf_name, leaf_name == xml_id_ ? collapse_space(value) : value);
        break;
      case NodeKind::comment:
        if (value.find("--") != std::string_view::npos || value.ends_with('-')) {
          throw Error("XQDY0072", "a comment cannot hold \"--\" or end in \"-\"");
        }
        handler.comment(value);
        break;
      case NodeKind::processing_instruction:
        if (value.find("?>") != std::string_view::npos) {
          throw Error("XQDY0026", "a processing instruction cannot hold \"?>\"");
        }
        while (!value.empty() && is_xml_space(value.front())) value.remove_prefix(1);
        handler.processing_instruction(leaf_name, value);
        break;
      case NodeKind::namespace_binding:
        check_namespace_node(leaf_name.local(), value);
        handler.namespace_binding(leaf_name.local(), value);
        break;
      default: handler.text(value);
    }
  }

  Name xml_id_{vocabulary::xml, "id"};
};

}  // namespace

EvaluatorPtr build_node(const ir::NewNode& node, Builder& builder) {
  if (node.kind <= NodeKind::element) return std::make_unique<ParentConstructor>(node, builder);
  return std::make_unique<LeafConstructor>(node, builder);
}

}  // namespace xsparql::execution
