#include "runtime/model/coercion.hpp"

#include <algorithm>

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/function.hpp"
#include "runtime/model/term.hpp"

namespace xsparql {
namespace {

std::string role_text(const Role& role) {
  std::string name = role.name.empty() ? "the function" : role.name.display();
  switch (role.kind) {
    case Role::Kind::argument: return fmt::format("argument {} of {}", role.position, name);
    case Role::Kind::result: return fmt::format("the result of {}", name);
    case Role::Kind::variable: return fmt::format("${}", name);
    case Role::Kind::treat: return "the operand of `treat as`";
    case Role::Kind::context_item: return "the context item";
    case Role::Kind::operand: return fmt::format("an operand of `{}`", role.name.local());
  }
  return name;
}

[[noreturn]] void throw_mismatch(const Sequence& value, const SequenceType& type,
                                 const Role& role) {
  const Item* misfit = std::find_if(value.begin(), value.end(),
                                    [&](const Item& item) { return !type.item.matches(item); });
  const bool is_size = !type.allows_size(value.size()) || misfit == value.end();
  throw Error(role.kind == Role::Kind::treat ? "XPDY0050" : "XPTY0004", "{} must be {}, but is {}",
              role_text(role), type.display(), is_size ? describe(value) : describe(*misfit));
}

// Absent if the value cannot have the type.
Item convert_atomic(const Item& value, Type target) {
  const Type type = value.type();
  if (derives_from(type, target)) return value;
  if (type == Type::untyped_atomic) {
    if (target == Type::qname || target == Type::notation) {
      throw Error("XPTY0117", "an untyped value cannot be converted to {}", type_name(target));
    }
    return cast(value, target == Type::numeric ? Type::xs_double : target);
  }
  const bool promotes = (target == Type::xs_double && is_numeric(type)) ||
                        (target == Type::xs_float && is_decimal(type)) ||
                        (target == Type::string && type == Type::any_uri);
  return promotes ? cast(value, target) : Item();
}

Item convert_item(const Item& item, Type target, TermReading reading) {
  if (!is_term(item.type())) return convert_atomic(atomize_item(item), target);
  if (reading == TermReading::value && target != Type::string) {
    Item value = convert_atomic(atomize_item(item), target);
    if (!value.is_absent()) return value;
  }
  return convert_atomic(term_text(item, Type::untyped_atomic), target);
}

void coerce_atomic(Sequence& value, const SequenceType& type, const Role& role,
                   TermReading reading) {
  const Type target = type.item.type;
  const auto fits = [&](const Item& item) {
    return item.type() == target || (is_atomic(item.type()) && derives_from(item.type(), target));
  };
  if (type.allows_size(value.size()) && std::all_of(value.begin(), value.end(), fits)) return;

  const Sequence items = atomize_keeping_terms(value);
  if (!type.allows_size(items.size())) throw_mismatch(items, type, role);
  value = {};
  for (const Item& item : items) {
    Item converted = convert_item(item, target, reading);
    if (converted.is_absent()) throw_mismatch(item, type, role);
    value.push_back(std::move(converted));
  }
}

void coerce_functions(Sequence& value, const SequenceType& type, const Role& role) {
  const std::shared_ptr<const Signature>& wanted = type.item.signature;
  if (!type.allows_size(value.size())) throw_mismatch(value, type, role);
  Sequence adapted;
  for (const Item& item : value) {
    if (!is_callable(item.type())) throw_mismatch(item, type, role);
    const Signature& given = signature_of(item);
    if (given.parameters.size() != wanted->parameters.size()) throw_mismatch(item, type, role);
    // A recursive function passes its argument on, which must not wrap it again each time.
    adapted.push_back(&given == wanted.get() ? item : adapt_function(item, wanted));
  }
  value = std::move(adapted);
}

}  // namespace

void coerce(Sequence& value, const SequenceType& type, const Role& role, TermReading reading) {
  if (is_atomic(type.item.type)) {
    coerce_atomic(value, type, role, reading);
  } else if (type.item.type == Type::function && type.item.signature) {
    coerce_functions(value, type, role);
  } else {
    require_type(value, type, role);
  }
}

void require_type(const Sequence& value, const SequenceType& type, const Role& role) {
  if (!type.matches(value)) throw_mismatch(value, type, role);
}

}  // namespace xsparql
