#pragma once

namespace xsparql::engine {

// Inside a handler: throws the runtime's error as a Failure, and any other exception as it is.
[[noreturn]] void rethrow_publicly();

template <class Action>
auto failing_publicly(Action action) {
  try {
    return action();
  } catch (...) {
    rethrow_publicly();
  }
}

}  // namespace xsparql::engine
