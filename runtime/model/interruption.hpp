#pragma once

#include "runtime/model/error.hpp"

namespace xsparql {

// The end of a run at a limit, or on request. Its message and place say what this thread was doing.
class Interruption : public FatalError {
 public:
  explicit Interruption(const char* reason);
};

// Context::check_interrupt(), for a long loop that has no context.
void heed_interruption();

}  // namespace xsparql
