#include "runtime/functions/syntax/casting.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

// Absent if the term must be read as text.
Item cast_typed_value(const Item& term, Type target) {
  return is_textual(target) ? Item() : try_cast(atomize_item(term), target);
}

}  // namespace

Signature CastTarget::constructor_signature() const {
  return {{SequenceType::of(Type::any_atomic, Occurrence::optional)},
          SequenceType::of(type, is_list ? Occurrence::any : Occurrence::optional)};
}

std::optional<CastTarget> find_cast_target(std::string_view local_name) {
  if (local_name == "NMTOKENS") return CastTarget{Type::nmtoken, true};
  if (local_name == "IDREFS") return CastTarget{Type::idref, true};
  if (local_name == "ENTITIES") return CastTarget{Type::entity, true};
  const Type type = find_atomic_type(local_name);
  if (type == Type::none || type == Type::notation || type == Type::any_atomic) return std::nullopt;
  return CastTarget{type};
}

Item cast_item(const Item& item, Type target, const Namespaces& namespaces) {
  if (is_atomic(item.type())) return cast(item, target, &namespaces);
  const Item value = cast_typed_value(item, target);
  return value.is_absent() ? cast(string_item(item), target, &namespaces) : value;
}

bool is_castable(const Item& item, Type target, const Namespaces& namespaces) {
  if (is_atomic(item.type())) return !try_cast(item, target, &namespaces).is_absent();
  return !cast_typed_value(item, target).is_absent() ||
         !try_cast(string_item(item), target, &namespaces).is_absent();
}

Sequence cast_to_list(const Item& item, Type member) {
  if (!is_string(item.type()) && item.type() != Type::untyped_atomic) {
    throw Error("XPTY0004", "cannot cast {} to a list of {}", describe(item), type_name(member));
  }
  Sequence members;
  for (const std::string_view word : split_at_space(item.text())) {
    members.push_back(cast(Item::string(word), member));
  }
  if (members.empty()) throw Error("FORG0001", "a list of {} cannot be empty", type_name(member));
  return members;
}

}  // namespace xsparql
