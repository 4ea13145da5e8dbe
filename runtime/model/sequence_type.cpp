#include "runtime/model/sequence_type.hpp"

#include <algorithm>

#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/map.hpp"

namespace xsparql {
namespace {

bool is_narrower(const NodeTest& test, const NodeTest& other) {
  if (other.kind && test.kind != other.kind) return false;
  if (other.tests_root_element && !test.tests_root_element) return false;
  if (other.needs_schema && !test.needs_schema) return false;
  return !other.tests_local || (test.tests_local && test.name == other.name);
}

bool is_substitutable(const Signature& given, const Signature& wanted) {
  return given.result.is_subtype_of(wanted.result) &&
         std::equal(wanted.parameters.begin(), wanted.parameters.end(), given.parameters.begin(),
                    given.parameters.end(), std::mem_fn(&SequenceType::is_subtype_of));
}

// What a map or array type is as a function.
Signature lookup_signature(const ItemType& type) {
  SequenceType result = type.signature ? type.signature->result : SequenceType();
  if (type.type == Type::array) return {{SequenceType::of(Type::integer)}, result};
  if (!result.allows_empty()) {
    result.occurrence = result.allows_many() ? Occurrence::any : Occurrence::optional;
  }
  return {{SequenceType::of(Type::any_atomic)}, result};
}

bool all_values_match(const Item& container, const SequenceType& type) {
  if (container.type() == Type::array) {
    const auto members = container.object<Array>().members();
    return std::all_of(members.begin(), members.end(),
                       [&](const Sequence& member) { return type.matches(member); });
  }
  bool all = true;
  container.object<Map>().for_each(
      [&](const Item&, const Sequence& value) { all = all && type.matches(value); });
  return all;
}

bool all_keys_match(const Map& map, const ItemType& type) {
  bool all = true;
  map.for_each([&](const Item& key, const Sequence&) { all = all && type.matches(key); });
  return all;
}

bool matches_signature(const Item& item, const Signature& wanted) {
  if (item.type() == Type::function) return is_substitutable(signature_of(item), wanted);
  return wanted.parameters.size() == 1 &&
         wanted.parameters[0].is_subtype_of(signature_of(item).parameters[0]) &&
         (item.type() == Type::array || wanted.result.allows_empty()) &&
         all_values_match(item, wanted.result);
}

std::string_view kind_keyword(NodeKind kind) {
  switch (kind) {
    case NodeKind::document: return "document-node";
    case NodeKind::element: return "element";
    case NodeKind::attribute: return "attribute";
    case NodeKind::text: return "text";
    case NodeKind::comment: return "comment";
    case NodeKind::processing_instruction: return "processing-instruction";
    case NodeKind::namespace_binding: return "namespace-node";
  }
  return "node";
}

}  // namespace

bool NodeTest::matches_root_element(Node document) const {
  if (needs_schema) return false;
  int elements = 0;
  const Flow flow = walk(document, Axis::child, [&](Node child) {
    if (child.kind() == NodeKind::text) return Flow::stop;
    if (child.kind() != NodeKind::element) return Flow::more;
    return ++elements == 1 && matches_name(child.name()) ? Flow::more : Flow::stop;
  });
  return flow == Flow::more && elements == 1;
}

std::string NodeTest::display() const {
  std::string inside;
  if (tests_namespace && tests_local) {
    inside = name.display();
  } else if (tests_local) {
    inside = fmt::format("*:{}", name.local());
  } else if (tests_namespace) {
    inside = fmt::format("Q{{{}}}*", name.uri());
  }
  if (tests_root_element) inside = fmt::format("element({})", inside);
  return fmt::format("{}({})", kind ? kind_keyword(*kind) : "node", inside);
}

bool ItemType::matches(const Item& item) const {
  const Type given = item.type();
  switch (type) {
    case Type::none: return true;
    case Type::node: return given == Type::node && node.matches(Node(item));
    case Type::function:
      return is_callable(given) && (!signature || matches_signature(item, *signature));
    case Type::array:
      return given == type && (!signature || all_values_match(item, signature->result));
    case Type::map:
      return given == type &&
             (!signature || (all_keys_match(item.object<Map>(), signature->parameters[0].item) &&
                             all_values_match(item, signature->result)));
    default:
      // A term stands in for the value that it atomizes to.
      return derives_from(is_term(given) ? atomize_item(item).type() : given, type);
  }
}

bool ItemType::is_subtype_of(const ItemType& other) const {
  if (other.type == Type::none || type == Type::error) return true;
  if (is_atomic(other.type)) return derives_from(type, other.type);
  if (other.type == Type::node) return type == Type::node && is_narrower(node, other.node);
  if (other.type == Type::function) {
    if (!is_callable(type) || !other.signature) return is_callable(type);
    if (type != Type::function) return is_substitutable(lookup_signature(*this), *other.signature);
    return signature && is_substitutable(*signature, *other.signature);
  }
  if (type != other.type || !other.signature) return type == other.type;
  const SequenceType any_key = SequenceType::of(Type::any_atomic);
  const Signature own = signature ? *signature : Signature{{any_key}, {}};
  return own.result.is_subtype_of(other.signature->result) &&
         (type == Type::array || own.parameters[0].is_subtype_of(other.signature->parameters[0]));
}

std::string ItemType::display() const {
  if (is_atomic(type)) return std::string(type_name(type));
  if (type == Type::node) return node.display();
  if (!is_callable(type)) return "item()";
  const std::string_view keyword =
      type == Type::function ? "function" : (type == Type::map ? "map" : "array");
  if (!signature) return fmt::format("{}(*)", keyword);
  std::string inside;
  for (const SequenceType& parameter : signature->parameters) {
    inside += fmt::format("{}{}", inside.empty() ? "" : ", ", parameter.display());
  }
  const std::string result = signature->result.display();
  if (type == Type::function) return fmt::format("function({}) as {}", inside, result);
  return fmt::format("{}({}{}{})", keyword, inside, inside.empty() ? "" : ", ", result);
}

bool SequenceType::matches(const Sequence& items) const {
  return allows_size(items.size()) &&
         (item.type == Type::none ||
          std::all_of(items.begin(), items.end(), [&](const Item& i) { return item.matches(i); }));
}

bool SequenceType::is_subtype_of(const SequenceType& other) const {
  if (allows_empty() && !other.allows_empty()) return false;
  if (occurrence == Occurrence::none || item.type == Type::error) return true;
  return other.occurrence != Occurrence::none && (!allows_many() || other.allows_many()) &&
         item.is_subtype_of(other.item);
}

std::string SequenceType::display() const {
  if (occurrence == Occurrence::none) return "empty-sequence()";
  if (occurrence == Occurrence::one) return item.display();
  const bool needs_brackets = item.type == Type::function && item.signature;
  const std::string text = needs_brackets ? fmt::format("({})", item.display()) : item.display();
  if (occurrence == Occurrence::optional) return text + "?";
  return text + (occurrence == Occurrence::any ? "*" : "+");
}

}  // namespace xsparql
