#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/option_map.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/serialization.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql {
namespace {

SequenceType serialization_option_type(Serialization::Kind kind) {
  using Kind = Serialization::Kind;
  switch (kind) {
    case Kind::boolean: return SequenceType::of(Type::boolean, Occurrence::optional);
    case Kind::string: return SequenceType::of(Type::string, Occurrence::optional);
    case Kind::decimal: return SequenceType::of(Type::decimal, Occurrence::optional);
    case Kind::method: return SequenceType::of(Type::any_atomic, Occurrence::optional);
    case Kind::names: return SequenceType::of(Type::qname, Occurrence::any);
    case Kind::character_map: return SequenceType::of(Type::map, Occurrence::optional);
  }
  return {};
}

// As an option declaration would spell it.
std::string serialization_option_text(const Sequence& value) {
  std::string text;
  for (const Item& item : value) {
    if (item.type() == Type::qname) {
      text += fmt::format("Q{{{}}}{} ", qname_of(item).uri(), qname_of(item).local());
    } else {
      append_string(text, item);
    }
  }
  return text;
}

Serialization::CharacterMap character_map_of(const Map& map) {
  Serialization::CharacterMap characters;
  map.for_each([&](const Item& key, const Sequence& value) {
    if (!is_string(key.type()) || !value.is_single() || !is_string(value.first().type())) {
      throw Error("XPTY0004", "a character map takes strings to strings, not {} to {}",
                  describe(key), describe(value));
    }
    if (utf8::count(key.text()) != 1) {
      throw Error("SEPM0016", "a character map's key is one character, not {}",
                  excerpt(key.text()));
    }
    characters.emplace_back(utf8::decode(key.text()).front(), value.first().text());
  });
  return characters;
}

Serialization serialization_of_map(const Item& map) {
  Serialization parameters;
  parameters.set("omit-xml-declaration", "yes");
  map.object<Map>().for_each([&](const Item& key, const Sequence& /*value*/) {
    const auto kind = is_textual(key.type()) ? Serialization::kind_of(key.text()) : std::nullopt;
    if (!kind) return;
    const Sequence value =
        OptionMap(map).get(key.text(), serialization_option_type(*kind)).value_or(Sequence());
    if (value.empty()) return;
    const Type type = value.first().type();
    if (kind == Serialization::Kind::method && !is_textual(type) && type != Type::qname) {
      throw Error("XPTY0004", "a method is a string or a QName, not {}", describe(value));
    }
    if (kind == Serialization::Kind::character_map) {
      parameters.set_character_map(character_map_of(value.first().object<Map>()));
    } else {
      parameters.set(key.text(), serialization_option_text(value));
    }
  });
  return parameters;
}

Serialization serialization_of(const Item& argument) {
  if (argument.is_absent()) return {};
  if (argument.type() == Type::map) return serialization_of_map(argument);
  if (argument.type() == Type::node && Node(argument).kind() == NodeKind::element) {
    return read_serialization_parameters(Node(argument));
  }
  throw Error("XPTY0004", "serialization parameters are a map or an element, not {}",
              describe(argument));
}

std::string fn_serialize(const Call& call, const Sequence& items,
                         const Trailing<std::optional<Item>>& argument) {
  Serialization parameters = serialization_of(argument.value_or(std::nullopt).value_or(Item()));
  parameters.as_string = true;
  return call.context.services().xml->serialize(items.items(), parameters);
}

}  // namespace

void add_serialize_function(FunctionLibrary& library) {
  library.add<fn_serialize>(
      {"fn:serialize",
       "Writes a sequence to a string, as XML unless the parameters say otherwise."});
}

}  // namespace xsparql
