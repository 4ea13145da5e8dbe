#pragma once

#include "outcome.hpp"

namespace xsparql::qt3 {

// Throws if the assertion itself cannot be evaluated.
bool holds(Element assertion, const Outcome& outcome);
std::string describe_assertion(Element assertion);

}  // namespace xsparql::qt3
