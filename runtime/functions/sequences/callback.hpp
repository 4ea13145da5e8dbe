#pragma once

#include "runtime/functions/binding.hpp"
#include "runtime/model/function.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {

// One call of a function argument, in a loop that an interruption must be able to end.
template <class... Arguments>
Sequence call_back(const Call& call, const Item& function, Arguments&&... arguments) {
  call.context.check_interrupt();
  return call_with(call.context, function, std::forward<Arguments>(arguments)...);
}

}  // namespace xsparql
