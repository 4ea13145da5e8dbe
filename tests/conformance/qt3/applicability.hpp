#pragma once

#include "catalogue.hpp"

namespace xsparql::qt3 {

// A dependency that the case declares and that is not met, or that a file of it is missing.
std::optional<std::string> reason_to_set_aside(const TestCase& test);

}  // namespace xsparql::qt3
