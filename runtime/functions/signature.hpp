#pragma once

#include "runtime/functions/library.hpp"

namespace xsparql {

// The signature of a built-in as a function item of one arity.
inline Signature signature_of(const Builtin& builtin, std::size_t arity) {
  Signature signature{.result = builtin.result};
  for (std::size_t i = 0; i < arity; ++i) signature.parameters.push_back(builtin.parameter(i).type);
  return signature;
}

}  // namespace xsparql
