#pragma once

#include <absl/functional/function_ref.h>

#include "runtime/model/error.hpp"
#include "runtime/model/operators.hpp"

namespace xsparql {

class Context;

// Runs what a mapping does with one record. A fault in that, thrown or only reported, gets the
// record's place, unless it has one in other data. The place is asked for only then.
Flow within_record(Context& context, absl::FunctionRef<Place()> place,
                   absl::FunctionRef<Flow()> action);

}  // namespace xsparql
