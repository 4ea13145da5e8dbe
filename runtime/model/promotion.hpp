#pragma once

#include "runtime/model/decimal.hpp"

namespace xsparql {

// The type in which two numbers meet: xs:double, xs:float, xs:decimal or xs:integer.
constexpr Type promoted_type(Type left, Type right) {
  const Type wider = left < right ? left : right;
  return is_integer(wider) ? Type::integer : wider;
}

// A number's value as an xs:double, or as an xs:float if it is not a double itself.
inline double promote_to(Type type, const Item& number) {
  if (is_floating(number.type())) return number.as_double();
  const Decimal value = Decimal::of(number);
  return type == Type::xs_float ? value.to_float() : value.to_double();
}

}  // namespace xsparql
