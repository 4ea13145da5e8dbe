#include "runtime/model/tree.hpp"

#include <absl/container/flat_hash_set.h>

namespace xsparql {
namespace {

constexpr bool lies_in_text(NodeKind kind) { return kind <= NodeKind::text; }

}  // namespace

std::string_view Tree::string_value(std::uint32_t index) const {
  const Record& record = records_[index];
  if (!lies_in_text(record.kind)) {
    std::uint32_t length = 0;
    std::memcpy(&length, values_.data() + record.offset, sizeof length);
    return {values_.data() + record.offset + sizeof length, length};
  }
  std::uint32_t next = index + record.size;
  while (next < size() && !lies_in_text(records_[next].kind)) ++next;
  const std::uint64_t end = next < size() ? records_[next].offset : text_.size();
  return {text_.data() + record.offset, end - record.offset};
}

std::optional<Node> Node::attribute(Name name) const {
  const std::uint32_t end = index_ + record().size;
  for (std::uint32_t at = index_ + 1; at < end && is_attached((*tree_)[at].kind); ++at) {
    const Node node(*tree_, at);
    if (node.kind() == NodeKind::attribute && node.name() == name) return node;
  }
  return std::nullopt;
}

Namespaces Node::in_scope_namespaces() const {
  Namespaces namespaces;
  absl::flat_hash_set<Name> seen;
  for (std::uint32_t owner = index_; owner != Tree::no_parent; owner = (*tree_)[owner].parent) {
    const std::uint32_t end = owner + (*tree_)[owner].size;
    for (std::uint32_t at = owner + 1; at < end && is_attached((*tree_)[at].kind); ++at) {
      const Node node(*tree_, at);
      if (node.kind() != NodeKind::namespace_binding || !seen.insert(node.name()).second) continue;
      // An empty URI undeclares the prefix.
      if (!node.string_value().empty()) namespaces.bind(node.name().local(), node.string_value());
    }
  }
  return namespaces;
}

}  // namespace xsparql
