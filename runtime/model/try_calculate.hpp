#pragma once

#include "runtime/model/arithmetic.hpp"

namespace xsparql {

// As calculate(), but a failure gives an absent item, and costs no exception.
Item try_calculate(const Item& left, Arithmetic operation, const Item& right);

}  // namespace xsparql
