#include "runtime/execution/operators/value_class.hpp"

#include "runtime/execution/comparison.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {

ValueClass ValueClass::of(const Item& item) {
  if (compares_as_text(item) && is_term(item.type())) return {Type::untyped_atomic, true};
  Type type = item.type() == Type::annotation || is_atomic(item.type()) ? item.type()
                                                                        : atomize_item(item).type();
  if (is_textual(type)) {
    type = type == Type::untyped_atomic ? type : Type::string;
  } else if (is_atomic(type) && !is_duration(type)) {
    type = primitive_type(type);
  }
  return {type, is_term(item.type())};
}

Type meeting_type(ValueClass a, ValueClass b, ir::Compare::Kind kind) {
  // The textual types come first, and then the numeric ones from the widest.
  if (b.type < a.type) std::swap(a, b);
  if (b.type == Type::annotation) return Type::none;
  if (is_textual(b.type)) return Type::string;
  if (a.type == Type::untyped_atomic && kind == ir::Compare::Kind::general)
    return untyped_target(b.type);
  if (is_textual(a.type)) return b.is_from_term ? Type::string : Type::none;
  const bool are_alike =
      (is_numeric(a.type) && is_numeric(b.type)) || (is_duration(a.type) && is_duration(b.type));
  return a.type == b.type || are_alike ? a.type : Type::none;
}

Item value_as(Type type, const Item& item) {
  if (type == Type::none) return {};
  if (type == Type::string) return string_item(item);
  const Item value = atomize_item(item);
  return value.type() == Type::untyped_atomic || is_floating(type) ? try_cast(value, type) : value;
}

}  // namespace xsparql::execution
