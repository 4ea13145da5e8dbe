#pragma once

#include "adapters/sql/values/types.hpp"
#include "runtime/model/item.hpp"

namespace xsparql::sql {

// The kind that a value has by itself. Absent items and all that is not typed count as text.
Kind kind_of(const Item& value);

// A value for comparison with a column of some kind: NULL if it is not even of that family, as
// "abc" is no number. It may come out wider than the column, so that `whole < 7.5` and
// `day < noon` keep their meaning. Seconds keep at most `fraction_digits` digits.
Argument to_argument(const Item& value, Kind kind, std::size_t fraction_digits);

// A string that two arguments for one column share if they are equal. Absent for NULL.
Item key_of(const Argument& argument);

bool has_order_key(Kind kind);
// As Statement::order_key(), for an argument that is compared with a column of this kind.
std::optional<Item> order_key_of(const Argument& argument, Kind column);

}  // namespace xsparql::sql
