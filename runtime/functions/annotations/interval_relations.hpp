#pragma once

#include "runtime/functions/library.hpp"

namespace xsparql {

// Allen's `contains` for SPARQL, whose keyword is also that of the function on strings.
Sequence sparql_interval_contains(const Call& call, const Item& outer, const Item& inner);

}  // namespace xsparql
