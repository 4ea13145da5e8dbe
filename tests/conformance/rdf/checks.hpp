#pragma once

#include <string>

#include "manifest.hpp"

namespace xsparql::conformance {

// Why a case is not run, or "" if it is.
std::string reason_to_set_aside(const RdfCase& test);

// Returns "" if the case passes, and else what went wrong. It reads only the suite's folder and
// asks only its own loopback endpoints.
std::string run_case(const RdfCase& test, const std::string& suite_folder);

}  // namespace xsparql::conformance
