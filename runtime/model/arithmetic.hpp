#pragma once

#include "runtime/model/item.hpp"
#include "runtime/model/operators.hpp"

// XPath's arithmetic on atomic values: numbers, dates and durations. An untyped value is a double.
namespace xsparql {

Item calculate(const Item& left, Arithmetic operation, const Item& right);
// The same, but a failure gives an absent item, and costs no exception.
Item try_calculate(const Item& left, Arithmetic operation, const Item& right);

Item unary_minus(const Item& operand);
Item unary_plus(const Item& operand);

}  // namespace xsparql
