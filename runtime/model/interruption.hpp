#pragma once

#include "runtime/model/error.hpp"

namespace xsparql {

// The end of a run at a limit, or on request. It learns what was running as it unwinds.
class Interruption : public FatalError {
 public:
  // An operator of the plan.
  struct Activity {
    const void* identity = nullptr;
    std::string_view name;
    std::optional<Place> place;
  };
  struct Trail {
    Activity innermost;
    Activity holder;  // The innermost one that was gathering tuples.
    const void* last = nullptr;
  };

  explicit Interruption(const char* reason);

  Trail& trail() { return trail_; }
  const Trail& trail() const { return trail_; }

 private:
  Trail trail_;
};

// Context::check_interrupt(), for a long loop that has no context.
void heed_interruption();

// What a std::bad_alloc means: a block that the limit refused, or one that the system did.
Interruption out_of_memory();
[[noreturn]] void throw_out_of_memory(SourceSpan span);

}  // namespace xsparql
