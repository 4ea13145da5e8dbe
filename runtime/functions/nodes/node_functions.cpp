#include <algorithm>
#include <ranges>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/nodes/node_path.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using OptionalUri = std::optional<One<Type::any_uri>>;

Name name_of_node(std::optional<Node> node) { return node ? node->name() : Name(); }

std::optional<Name> fn_node_name(std::optional<Node> node) {
  const Name name = name_of_node(node);
  return name.empty() ? std::nullopt : std::optional(name);
}

String fn_name(std::optional<Node> node) {
  const Name name = name_of_node(node);
  return name.prefix().empty() ? Item::string(name.local()) : Item::string(name.lexical());
}

std::string_view fn_local_name(std::optional<Node> node) { return name_of_node(node).local(); }

One<Type::any_uri> fn_namespace_uri(std::optional<Node> node) {
  return Item::of_text(Type::any_uri, name_of_node(node).uri());
}

// Only validation against a schema makes an element nilled.
std::optional<bool> fn_nilled(std::optional<Node> node) {
  return node && node->kind() == NodeKind::element ? std::optional(false) : std::nullopt;
}

OptionalUri fn_base_uri(std::optional<Node> node) {
  static const Name xml_base(vocabulary::xml, "base");
  if (!node || node->root().kind() > NodeKind::element) return std::nullopt;
  std::vector<std::string_view> references;
  walk(*node, Axis::ancestor_or_self, [&](Node ancestor) {
    if (const auto base = ancestor.attribute(xml_base)) references.push_back(base->string_value());
    return Flow::more;
  });
  const Item& of_tree = node->tree().base_uri();
  if (references.empty()) return of_tree.is_absent() ? std::nullopt : OptionalUri(of_tree);
  std::string base(of_tree.is_absent() ? "" : of_tree.text());
  for (const auto& inner : std::views::reverse(references)) {
    base = resolve_uri(trim_space(inner), base);
  }
  return Item::of_text(Type::any_uri, base);
}

OptionalUri fn_document_uri(std::optional<Node> node) {
  if (!node || node->kind() != NodeKind::document) return std::nullopt;
  const Item& uri = node->tree().document_uri();
  return uri.is_absent() ? std::nullopt : OptionalUri(uri);
}

bool fn_lang(std::optional<std::string_view> language, Node node) {
  static const Name xml_lang(vocabulary::xml, "lang");
  std::optional<Node> declared;
  walk(node, Axis::ancestor_or_self, [&](Node ancestor) {
    declared = ancestor.attribute(xml_lang);
    return declared ? Flow::stop : Flow::more;
  });
  if (!declared) return false;
  const std::string_view tag = declared->string_value();
  const std::string_view wanted = language.value_or("");
  return equal_ignoring_ascii_case(tag.substr(0, wanted.size()), wanted) &&
         (tag.size() == wanted.size() || tag[wanted.size()] == '-');
}

std::optional<Node> fn_root(std::optional<Node> node) {
  return node ? std::optional(node->root()) : std::nullopt;
}

std::optional<std::string> fn_path(const Call& call, std::optional<Node> node) {
  if (!node) return std::nullopt;
  return call.context.state<NodePaths>().path_to(*node);
}

bool fn_has_children(std::optional<Node> node) {
  return node && walk(*node, Axis::child, [](Node) { return Flow::stop; }) == Flow::stop;
}

std::string fn_generate_id(std::optional<Node> node) {
  return node ? fmt::format("d{}n{}", node->tree().serial(), node->index()) : "";
}

std::vector<Node> distinct_sorted_nodes(const Sequence& items) {
  std::vector<Node> nodes(items.begin(), items.end());
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

// Of two nodes in document order.
bool encloses_node(Node earlier, Node later) {
  return &earlier.tree() == &later.tree() &&
         later.index() < earlier.index() + earlier.record().size;
}

Many<Node> fn_innermost(const Many<Node>& items) {
  const std::vector<Node> nodes = distinct_sorted_nodes(items);
  Sequence kept;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const bool has_inner = i + 1 < nodes.size() && encloses_node(nodes[i], nodes[i + 1]);
    if (!has_inner) kept.push_back(nodes[i].item());
  }
  return kept;
}

Many<Node> fn_outermost(const Many<Node>& items) {
  Sequence kept;
  for (const Node node : distinct_sorted_nodes(items)) {
    if (kept.empty() || !encloses_node(Node(kept.items().back()), node))
      kept.push_back(node.item());
  }
  return kept;
}

// A function whose last argument is the context node if it is left out.
constexpr Declaration on_focus(std::string_view name, std::string_view summary) {
  return {.name = name, .summary = summary, .focus = Focus::item};
}

}  // namespace

void add_node_functions(FunctionLibrary& library) {
  library.add<fn_node_name>(on_focus("fn:node-name", "The name of a node, as a QName."));
  library.add<fn_name>(on_focus("fn:name", "The name of a node as it is written."));
  library.add<fn_local_name>(on_focus("fn:local-name", "The name of a node, without its prefix."));
  library.add<fn_namespace_uri>(on_focus("fn:namespace-uri", "The namespace of a node's name."));
  library.add<fn_nilled>(on_focus("fn:nilled", "False for any element, as none is validated."));
  library.add<fn_base_uri>(
      on_focus("fn:base-uri", "The base URI of a node, from its source and from `xml:base`."));
  library.add<fn_document_uri>(on_focus("fn:document-uri", "The URI a document was read from."));
  library.add<fn_lang>(
      on_focus("fn:lang", "Whether `xml:lang` puts a node in a language or a variant of it."));
  library.add<fn_root>(on_focus("fn:root", "The topmost node of a node's tree."));
  library.add<fn_path>(
      on_focus("fn:path", "A path expression that leads from the root to a node."));
  library.add<fn_has_children>(on_focus("fn:has-children", "Whether a node has any child."));
  library.add<fn_generate_id>(on_focus("fn:generate-id", "A name that no other node is given."));
  library.add<fn_innermost>(
      {"fn:innermost", "Those of the nodes that contain none of the others."});
  library.add<fn_outermost>({"fn:outermost", "Those of the nodes that lie in none of the others."});
}

}  // namespace xsparql
