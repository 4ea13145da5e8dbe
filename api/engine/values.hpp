#pragma once

#include "runtime/model/term.hpp"
#include "runtime/sources/context.hpp"
#include "xsparql/value.hpp"

// Between the runtime's items and the public interface's values.
namespace xsparql::engine {

Value to_value(const TermView& term);
Value to_value(const Item& item, Context& context);
// Throws an Error if the value is malformed.
Item to_item(const Value& value, Context& context);

}  // namespace xsparql::engine
