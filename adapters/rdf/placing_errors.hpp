#pragma once

#include "runtime/model/error.hpp"

namespace xsparql::rdf {

// Gives `find_place()` to an Error of the action that has no place. A FatalError, such as a full
// disk, is not about the input.
template <class Action, class FindPlace>
auto placing_errors(Action action, FindPlace find_place) -> decltype(action()) {
  try {
    return action();
  } catch (const FatalError&) {
    throw;
  } catch (Error& error) {
    if (!error.place()) error = std::move(error).at(find_place());
    throw;
  }
}

}  // namespace xsparql::rdf
