#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <initializer_list>

#include "runtime/model/atomize.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/serialization.hpp"

namespace xsparql {
namespace {

[[noreturn]] void refuse_parameter_element(Node element, std::string_view fault) {
  throw Error("SEPM0017", "in the serialization parameters, <{}> {}", element.name().lexical(),
              fault);
}

std::vector<Node> parameter_children(Node parent) {
  std::vector<Node> elements;
  walk(parent, Axis::child, [&](Node child) {
    if (child.kind() == NodeKind::element) elements.push_back(child);
    if (child.kind() == NodeKind::text && !trim_space(child.string_value()).empty()) {
      refuse_parameter_element(parent, "must hold no text");
    }
    return Flow::more;
  });
  return elements;
}

// Attributes in other namespaces are extensions.
void allow_attributes(Node element, std::initializer_list<std::string_view> allowed) {
  walk(element, Axis::attribute, [&](Node attribute) {
    const Name name = attribute.name();
    const bool is_allowed =
        std::find(allowed.begin(), allowed.end(), name.local()) != allowed.end();
    if (name.uri().empty() ? !is_allowed : name.uri() == vocabulary::output) {
      refuse_parameter_element(element, fmt::format("takes no attribute {}", name.lexical()));
    }
    return Flow::more;
  });
}

std::string_view required_attribute(Node element, std::string_view name) {
  const std::optional<Node> attribute = element.attribute(Name({}, name));
  if (!attribute) refuse_parameter_element(element, fmt::format("needs the attribute {}", name));
  return attribute->string_value();
}

Serialization::CharacterMap read_character_map_element(Node parent) {
  allow_attributes(parent, {});
  Serialization::CharacterMap map;
  absl::flat_hash_set<std::string_view> mapped;
  for (const Node element : parameter_children(parent)) {
    const std::string_view uri = element.name().uri();
    if (!uri.empty() && uri != vocabulary::output) continue;
    if (element.name() != Name(vocabulary::output, "character-map")) {
      refuse_parameter_element(element, "is not an output:character-map");
    }
    allow_attributes(element, {"character", "map-string"});
    const std::string_view character = required_attribute(element, "character");
    if (utf8::count(character) != 1) refuse_parameter_element(element, "must map one character");
    if (!mapped.insert(character).second) {
      throw Error("SEPM0018", "the character {} is mapped twice", excerpt(character));
    }
    map.emplace_back(utf8::decode(character).front(), required_attribute(element, "map-string"));
  }
  return map;
}

void read_parameter_element(Node element, Serialization& parameters) {
  const std::string_view name = element.name().local();
  const std::optional<Serialization::Kind> kind = Serialization::kind_of(name);
  if (!kind || element.name().uri().empty()) refuse_parameter_element(element, "is no parameter");
  if (kind == Serialization::Kind::character_map) {
    parameters.set_character_map(read_character_map_element(element));
    return;
  }
  allow_attributes(element, {"value"});
  if (!parameter_children(element).empty()) refuse_parameter_element(element, "must be empty");
  const std::string_view value = required_attribute(element, "value");
  try {
    parameters.set(name, value, element.in_scope_namespaces());
  } catch (const Error& error) {
    throw Error("SEPM0017", "{}", error.message());
  }
}

}  // namespace

Serialization read_serialization_parameters(Node node) {
  if (node.kind() == NodeKind::document) {
    if (const std::vector<Node> roots = parameter_children(node); roots.size() == 1)
      node = roots[0];
  }
  if (node.kind() != NodeKind::element ||
      node.name() != Name(vocabulary::output, "serialization-parameters")) {
    throw Error("XPTY0004", "expected an output:serialization-parameters element, but found {}",
                describe(node.item()));
  }
  allow_attributes(node, {});
  Serialization parameters;
  absl::flat_hash_set<Name> seen;
  for (const Node element : parameter_children(node)) {
    const Name name = element.name();
    if (!seen.insert(name).second) {
      throw Error("SEPM0019", "the serialization parameter {} is given twice", name.display());
    }
    const bool is_extension = !name.uri().empty() && name.uri() != vocabulary::output;
    if (!is_extension) read_parameter_element(element, parameters);
  }
  return parameters;
}

}  // namespace xsparql
