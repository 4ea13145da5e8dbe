#pragma once

#include <vector>

#include "compiler/syntax/ast/tree.hpp"
#include "runtime/model/operators.hpp"

namespace xsparql::ast {

// A name, or a wildcard: `*` has neither part, `*:a` no namespace, `p:*` and `Q{u}*` no local part.
struct NameTest {
  Name name;
  bool any_namespace = false;
  bool any_local = false;
};

struct SequenceType {
  SourceSpan span;
  std::optional<ItemType> item;  // None for empty-sequence().
  Occurrence occurrence = Occurrence::one;
};

// `%name(literal, ...)`.
struct Modifier {
  Name name;
  std::vector<Expr> arguments;
};

struct AnyItem {};

struct AtomicType {
  Name name;
};

struct KindTest {
  std::optional<NodeKind> kind;  // None for node().
  std::optional<Name> name;      // None for `*`. A target given as a string is the local part.
  std::optional<Name> type_name;
  std::optional<ItemType> root_element;  // Of document-node(...).
  bool from_schema = false;              // schema-element(), schema-attribute()
};

struct FunctionTest {
  std::vector<Modifier> modifiers;
  std::vector<SequenceType> parameters;
  std::optional<SequenceType> result;  // None for function(*).
};

struct MapTest {
  std::optional<Name> key;  // Both are none for map(*).
  std::optional<SequenceType> value;
};

struct ArrayTest {
  std::optional<SequenceType> member;
};

struct ItemTypeNode {
  std::variant<AnyItem, AtomicType, KindTest, FunctionTest, MapTest, ArrayTest> form;
};

}  // namespace xsparql::ast
