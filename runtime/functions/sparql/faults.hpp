#pragma once

#include <absl/functional/function_ref.h>

#include <optional>

#include "runtime/sources/context.hpp"

// For the few operators that rest on code which throws. Their callers remember what failed, so that
// the next row does not throw again.
namespace xsparql::sparql {

// What the work threw, if anything. A FatalError passes through.
std::optional<Error> fault_in(absl::FunctionRef<void()> work);

// A malformed pattern or annotation makes a filter drop every row, which needs an explanation.
// Only the first of each code is told.
void warn_of_fault(Context& context, const Error& fault);

}  // namespace xsparql::sparql
