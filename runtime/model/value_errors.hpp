#pragma once

#include "runtime/model/checked.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/item.hpp"
#include "runtime/model/operators.hpp"

// What the user is told of a ValueFault.
namespace xsparql {

Error cast_error(ValueFault fault, const Item& value, Type target);
Error arithmetic_error(ValueFault fault, const Item& left, Arithmetic operation, const Item& right);
// For a date or a duration that is too large. `what` is the subject of the message.
Error range_error(ValueFault fault, std::string_view what);

}  // namespace xsparql
