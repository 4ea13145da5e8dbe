#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/model/sequence.hpp"
#include "runtime/model/tree.hpp"

namespace xsparql {

// A name test or a kind test. The default one is node().
struct NodeTest {
  std::optional<NodeKind> kind;
  Name name;
  bool tests_namespace = false;
  bool tests_local = false;
  // `name` is of the one element of a document: document-node(element(...)).
  bool tests_root_element = false;
  // It asks for a schema type, which no node has here.
  bool needs_schema = false;

  static NodeTest named(NodeKind kind, Name name) { return {kind, name, true, true}; }

  bool matches(Node node) const {
    if (kind && node.kind() != *kind) return false;
    if (tests_root_element || needs_schema) return matches_root_element(node);
    return matches_name(node.name());
  }
  bool matches_name(Name other) const {
    if (tests_namespace && tests_local) return other == name;
    if (tests_namespace) return other.uri() == name.uri();
    return !tests_local || other.local() == name.local();
  }
  std::string display() const;

 private:
  bool matches_root_element(Node document) const;
};

struct Signature;

struct ItemType {
  // An atomic type, node, function, map or array. Type::none is item().
  Type type = Type::none;
  NodeTest node;
  // Null for function(*), map(*) and array(*). A map has its key type as the one parameter and its
  // value type as the result; an array has its member type as the result.
  std::shared_ptr<const Signature> signature;

  bool matches(const Item& item) const;
  bool is_subtype_of(const ItemType& other) const;
  std::string display() const;
};

// The default one is item()*.
struct SequenceType {
  ItemType item;
  Occurrence occurrence = Occurrence::any;

  static SequenceType of(Type type, Occurrence occurrence = Occurrence::one) {
    return {.item = {.type = type}, .occurrence = occurrence};
  }

  bool allows_empty() const {
    return occurrence != Occurrence::one && occurrence != Occurrence::some;
  }
  bool allows_many() const { return occurrence >= Occurrence::any; }
  bool allows_size(std::size_t size) const {
    if (size == 0) return allows_empty();
    return size == 1 ? occurrence != Occurrence::none : allows_many();
  }
  bool is_anything() const { return item.type == Type::none && occurrence == Occurrence::any; }

  bool matches(const Sequence& items) const;
  bool is_subtype_of(const SequenceType& other) const;
  std::string display() const;
};

struct Signature {
  std::vector<SequenceType> parameters;
  SequenceType result;
};

}  // namespace xsparql
