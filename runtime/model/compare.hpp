#pragma once

#include <compare>
#include <optional>

#include "runtime/model/collation.hpp"
#include "runtime/model/item.hpp"
#include "runtime/model/operators.hpp"

// XPath's comparisons of atomic values. A null collation compares code points. The implicit time
// zone is always UTC, so that a result does not depend on the machine.
namespace xsparql {

// As `eq`, `lt` and the rest, with untyped values as strings. Nothing if the types do not allow it.
std::optional<bool> try_compare(const Item& left, Comparator comparator, const Item& right,
                                const Collation* collation);
// As `order by`: NaN is equivalent to itself and less than other numbers. Unordered means that the
// types have no common order.
std::partial_ordering order_values(const Item& left, const Item& right, const Collation* collation);

// As fn:distinct-values and `group by`: NaN equals NaN, and values that cannot be compared differ.
bool same_value(const Item& left, const Item& right, const Collation* collation);
// Equal for any two values of which same_value() holds, but for one case: an xs:float and a decimal
// with more digits than the float shows, such as 1.2 and 1.20000001.
std::size_t hash_value(const Item& value, const Collation* collation);
// Covers that case too. Numbers that share their first seven digits collide, so use it only for
// values among which there is an xs:float.
std::size_t hash_value_among_floats(const Item& value, const Collation* collation);

bool is_nan(const Item& value);

}  // namespace xsparql
