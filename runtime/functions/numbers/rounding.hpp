#pragma once

#include "runtime/model/decimal.hpp"

namespace xsparql {

// Both take any number, and give an xs:double, xs:float, xs:decimal or xs:integer as it is one.
// A floating-point number rounds by its exact value, and keeps its sign if it becomes zero.
Item round_number(const Item& number, Rounding mode, std::int64_t places = 0);
Item absolute_number(const Item& number);

}  // namespace xsparql
