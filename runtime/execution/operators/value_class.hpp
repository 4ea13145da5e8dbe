#pragma once

#include "runtime/ir/expressions.hpp"

namespace xsparql::execution {

// Values of one class compare with any given value in the same way.
struct ValueClass {
  Type type;
  bool is_from_term;

  // Of an atomic value, a term or an annotation.
  static ValueClass of(const Item& item);
  friend auto operator<=>(const ValueClass&, const ValueClass&) = default;
};

// The type as which XQuery compares values of two classes; Type::none if there is none.
Type meeting_type(ValueClass a, ValueClass b, ir::Compare::Kind kind);

// The item as that type, or absent if it cannot be.
Item value_as(Type type, const Item& item);

}  // namespace xsparql::execution
