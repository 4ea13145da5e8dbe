#pragma once

#include <optional>

#include "runtime/model/sequence_type.hpp"

// `cast as`, `castable as` and the constructor functions.
namespace xsparql {

struct CastTarget {
  Type type;
  bool is_list = false;  // xs:NMTOKENS, xs:IDREFS or xs:ENTITIES, of this item type.

  Signature constructor_signature() const;
};

// By its local name in the XSD namespace. Nothing if there is none, or if it is abstract.
std::optional<CastTarget> find_cast_target(std::string_view local_name);

// Each takes an atomic value, a term or an annotation. A term is cast from its typed value, or from
// its text if the target is textual or the value's type does not allow the cast.
Item cast_item(const Item& item, Type target, const Namespaces& namespaces);
bool is_castable(const Item& item, Type target, const Namespaces& namespaces);
Sequence cast_to_list(const Item& item, Type member);

}  // namespace xsparql
