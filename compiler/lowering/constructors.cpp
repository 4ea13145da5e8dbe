#include <set>

#include "compiler/analysis/names.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::lowering {
namespace {

// The prefix that an attribute declares, if it is a namespace declaration.
std::optional<std::string> declared_prefix(const ast::Name& attribute) {
  if (attribute.prefix == "xmlns") return attribute.local;
  return attribute.prefix.empty() && attribute.local == "xmlns" ? std::optional<std::string>("")
                                                                : std::nullopt;
}

std::string declared_uri(const ast::DirectAttribute& declaration, const std::string& prefix) {
  const SourceSpan span = declaration.name.span;
  std::string uri;
  for (const ast::Text& part : declaration.value) {
    const auto* written = std::get_if<std::string>(&part);
    if (written == nullptr)
      throw Error("XQST0022", "a namespace declaration cannot be computed").at(span);
    uri += *written;
  }
  uri = collapse_space(uri);
  if (prefix == "xmlns" || uri == vocabulary::xmlns ||
      (prefix == "xml") != (uri == vocabulary::xml)) {
    throw Error("XQST0070", "the prefixes xml and xmlns, and their namespaces, are reserved")
        .at(span);
  }
  if (uri.empty() && !prefix.empty())
    throw Error("XQST0085", "the prefix {} needs a namespace", prefix).at(span);
  return uri;
}

// They apply to the whole element, its own name and earlier attributes included.
void declare_namespaces(const ast::DirectElement& element, Surroundings& here) {
  std::shared_ptr<StaticContext> statics;
  std::set<std::string> prefixes;
  for (const ast::DirectAttribute& attribute : element.attributes) {
    const std::optional<std::string> prefix = declared_prefix(attribute.name);
    if (!prefix) continue;
    const std::string uri = declared_uri(attribute, *prefix);
    if (!prefixes.insert(*prefix).second) {
      throw Error("XQST0071", "the element declares this prefix twice").at(attribute.name.span);
    }
    if (!statics) here.statics = statics = std::make_shared<StaticContext>(*here.statics);
    statics->namespaces.bind(*prefix, uri);
    if (!prefix->empty() && !statics->rdf_prefixes.find(*prefix))
      statics->rdf_prefixes.bind(*prefix, uri);
    here.constructor_namespaces.bind(*prefix, uri);
  }
}

ir::NewNode new_node(NodeKind kind, std::optional<ir::Expr> name, Lowerer& lowerer) {
  ir::NewNode node{.kind = kind, .name = std::move(name), .statics = lowerer.here().statics};
  if (kind == NodeKind::element) node.namespaces = lowerer.here().constructor_namespaces;
  return node;
}

void lower_attributes(const ast::DirectElement& element, ir::NewNode& parent, Lowerer& lowerer) {
  std::set<std::uint32_t> names;
  for (const ast::DirectAttribute& attribute : element.attributes) {
    if (declared_prefix(attribute.name)) continue;
    const SourceSpan span = attribute.name.span;
    const Name name = analysis::resolve_name(attribute.name, lowerer.statics());
    if (!names.insert(name.expanded_id()).second) {
      throw Error("XQST0040", "the element has the attribute {} twice", name.lexical()).at(span);
    }
    ir::NewNode node = new_node(NodeKind::attribute, constant(span, qname_item(name)), lowerer);
    node.is_nested = true;
    for (const ast::Text& part : attribute.value) node.content.push_back(lowerer.lower(part, span));
    parent.content.emplace_back(span, std::move(node));
  }
}

// A nested element has the namespaces that are declared around it, but not those that its parent
// merely uses.
void withhold_undeclared_prefixes(const ast::DirectElement& parent, ir::Expr& content) {
  auto* child = content.as<ir::NewNode>();
  if (child == nullptr || !child->is_nested) return;
  const auto withhold = [&](const ast::Name& name) {
    if (name.prefix.empty() || name.prefix == "xml" || name.prefix == "xmlns") return;
    if (!child->namespaces.find(name.prefix)) child->namespaces.bind(name.prefix, "");
  };
  withhold(parent.name);
  for (const ast::DirectAttribute& attribute : parent.attributes) withhold(attribute.name);
}

std::string_view name_function(NodeKind kind) {
  switch (kind) {
    case NodeKind::element: return "op:element-name";
    case NodeKind::attribute: return "op:attribute-name";
    case NodeKind::processing_instruction: return "op:target-name";
    default: return "op:prefix-name";
  }
}

std::optional<ir::Expr> lower_node_name(const ast::NodeConstructor& node, Lowerer& lowerer) {
  if (const auto* computed = std::get_if<ast::Expr>(&node.name)) {
    return lowerer.call(name_function(node.kind), computed->span(), lowerer.lower(*computed));
  }
  const auto* written = std::get_if<ast::Name>(&node.name);
  if (written == nullptr) return std::nullopt;
  Item name = Item::string(written->local);
  if (node.kind == NodeKind::element)
    name = qname_item(analysis::resolve_element_name(*written, lowerer.statics()));
  if (node.kind == NodeKind::attribute)
    name = qname_item(analysis::resolve_name(*written, lowerer.statics()));
  return lowerer.call(name_function(node.kind), written->span,
                      constant(written->span, std::move(name)));
}

}  // namespace

ir::Expr lower_form(const ast::DirectElement& element, SourceSpan span, Lowerer& lowerer) {
  const Override outer(lowerer.here(), lowerer.here());
  declare_namespaces(element, lowerer.here());
  const Name name = analysis::resolve_element_name(element.name, lowerer.statics());
  ir::NewNode node =
      new_node(NodeKind::element, constant(element.name.span, qname_item(name)), lowerer);
  node.is_nested = element.is_nested;
  lower_attributes(element, node, lowerer);
  for (const auto& part : element.content) {
    if (const auto* expr = std::get_if<ast::Expr>(&part)) {
      node.content.push_back(lowerer.lower(*expr));
      withhold_undeclared_prefixes(element, node.content.back());
    } else if (const auto& written = std::get<ast::DirectText>(part);
               !written.is_boundary_space || lowerer.module().preserves_boundary_space) {
      node.content.push_back(text(span, written.text));
    }
  }
  return {span, std::move(node)};
}

ir::Expr lower_form(const ast::NodeConstructor& node, SourceSpan span, Lowerer& lowerer) {
  ir::NewNode lowered = new_node(node.kind, lower_node_name(node, lowerer), lowerer);
  lowered.content.push_back(lowerer.lower(node.content));
  return {span, std::move(lowered)};
}

}  // namespace xsparql::lowering
