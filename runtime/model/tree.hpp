#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

#include "runtime/model/flat_array.hpp"
#include "runtime/model/name.hpp"
#include "runtime/model/operators.hpp"

namespace xsparql {

// What a DTD says of an attribute.
enum class AttributeRole : std::uint8_t { plain, id, idref };

// An XML document or a constructed node, as three flat arrays. TreeBuilder fills them.
class Tree final : public Object {
 public:
  static constexpr std::uint32_t no_parent = 0xFFFFFFFF;

  // The nodes lie in document order. An element's attributes and namespace declarations come
  // right after it, so a subtree is the range from its root to `root + size`.
  struct Record {
    std::uint32_t name;
    std::uint32_t prefix : 24;
    NodeKind kind : 4;
    AttributeRole role : 4;
    std::uint32_t parent;
    std::uint32_t size;
    // For a document, element or text node, where it starts in `text_`; else in `values_`.
    std::uint64_t offset;
  };

  const Record& operator[](std::uint32_t index) const { return records_[index]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(records_.size()); }
  std::string_view string_value(std::uint32_t index) const;
  // Orders trees among themselves.
  std::uint64_t serial() const { return serial_; }
  // Each is an xs:anyURI, or absent.
  const Item& base_uri() const { return base_uri_; }
  const Item& document_uri() const { return document_uri_; }

 private:
  friend class TreeBuilder;

  FlatArray<Record> records_;
  // All text nodes end to end, so that an element's string value is a view and not a copy.
  FlatArray<char> text_;
  // The other nodes' values, each behind its 32-bit length.
  FlatArray<char> values_;
  std::uint64_t serial_ = 0;
  Item base_uri_;
  Item document_uri_;
};

// A node of a tree that something else keeps alive, usually the item that it came from.
class Node {
 public:
  Node(const Tree& tree, std::uint32_t index) : tree_(&tree), index_(index) {}
  explicit Node(const Item& item) : Node(item.object<Tree>(), item.extra()) {}
  Item item() const { return Item::of_object(Type::node, *tree_, index_); }

  const Tree& tree() const { return *tree_; }
  std::uint32_t index() const { return index_; }
  const Tree::Record& record() const { return (*tree_)[index_]; }

  NodeKind kind() const { return record().kind; }
  // A processing instruction's target, and the prefix that a namespace node binds, are local parts.
  Name name() const { return Name::from_ids(record().name, record().prefix); }
  std::string_view string_value() const { return tree_->string_value(index_); }
  bool has_parent() const { return record().parent != Tree::no_parent; }
  Node parent() const { return {*tree_, record().parent}; }
  Node root() const { return {*tree_, 0}; }
  std::optional<Node> attribute(Name name) const;
  // Of an element. The `xml` prefix, which is always in scope, is left out.
  Namespaces in_scope_namespaces() const;

  friend bool operator==(Node, Node) = default;
  // Document order.
  friend std::strong_ordering operator<=>(Node a, Node b) {
    return a.tree_ == b.tree_ ? a.index_ <=> b.index_ : a.tree_->serial() <=> b.tree_->serial();
  }

 private:
  const Tree* tree_;
  std::uint32_t index_;
};

// Attributes and namespace declarations lie among an element's descendants, but are not children.
constexpr bool is_attached(NodeKind kind) { return kind >= NodeKind::attribute; }

}  // namespace xsparql
