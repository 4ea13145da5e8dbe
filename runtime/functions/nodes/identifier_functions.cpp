#include <absl/container/inlined_vector.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/nodes/tree_memo.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

// The IDs of one document, which come from xml:id and from what a DTD declares.
struct IdentifierIndex {
  explicit IdentifierIndex(const Tree& tree) {
    const Name xml_id(vocabulary::xml, "id");
    for (std::uint32_t at = 0; at < tree.size(); ++at) {
      const Node node(tree, at);
      if (node.kind() != NodeKind::attribute) continue;
      if (node.record().role == AttributeRole::id || node.name() == xml_id) {
        const std::string_view id = trim_space(node.string_value());
        if (is_ncname(id)) elements.emplace(id, node.record().parent);
      } else if (node.record().role == AttributeRole::idref) {
        for (const std::string_view id : split_at_space(node.string_value())) {
          if (is_ncname(id)) references[id].push_back(at);
        }
      }
    }
  }

  // The first element that has each ID.
  absl::flat_hash_map<std::string_view, std::uint32_t> elements;
  // The attributes that refer to it.
  absl::flat_hash_map<std::string_view, absl::InlinedVector<std::uint32_t, 2>> references;
};

const IdentifierIndex& identifiers_around(const Call& call, Node node) {
  if (node.root().kind() != NodeKind::document) {
    throw Error("FODC0001", "IDs need a document, but {} is in none", describe(node.item()))
        .hint("wrap the outermost element in document { }");
  }
  auto& index = call.context.state<TreeMemo<std::optional<IdentifierIndex>>>().of(node.tree());
  return index ? *index : index.emplace(node.tree());
}

Sequence distinct_nodes_at(const Tree& tree, std::vector<std::uint32_t> indexes) {
  std::sort(indexes.begin(), indexes.end());
  indexes.erase(std::unique(indexes.begin(), indexes.end()), indexes.end());
  Sequence nodes;
  for (const std::uint32_t index : indexes) nodes.push_back(Node(tree, index).item());
  return nodes;
}

Many<NodeOf<NodeKind::element>> fn_id(const Call& call, const Many<String>& lists, Node node) {
  const auto& elements = identifiers_around(call, node).elements;
  std::vector<std::uint32_t> found;
  for (const Item& list : lists) {
    for (const std::string_view id : split_at_space(list.text())) {
      const auto entry = elements.find(id);
      if (entry != elements.end()) found.push_back(entry->second);
    }
  }
  return distinct_nodes_at(node.tree(), std::move(found));
}

Many<Node> fn_idref(const Call& call, const Many<String>& ids, Node node) {
  const auto& references = identifiers_around(call, node).references;
  std::vector<std::uint32_t> found;
  for (const Item& id : ids) {
    const auto entry = references.find(trim_space(id.text()));
    if (entry == references.end()) continue;
    found.insert(found.end(), entry->second.begin(), entry->second.end());
  }
  return distinct_nodes_at(node.tree(), std::move(found));
}

}  // namespace

void add_identifier_functions(FunctionLibrary& library) {
  library.add<fn_id>({.name = "fn:id",
                      .summary = "The elements of a document that have these IDs.",
                      .focus = Focus::item});
  // The two differ only where a schema makes an element's content an ID.
  library.add<fn_id>(
      {.name = "fn:element-with-id", .summary = "The same as `fn:id`.", .focus = Focus::item});
  library.add<fn_idref>({.name = "fn:idref",
                         .summary = "The attributes of a document that refer to these IDs.",
                         .focus = Focus::item});
}

}  // namespace xsparql
