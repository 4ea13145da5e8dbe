#pragma once

#include "runtime/model/flat_array.hpp"

namespace xsparql::store {

// Uninitialised, for an array that keeps its size.
template <class T>
FlatArray<T> fixed_array(std::size_t count) {
  FlatArray<T> array;
  array.extend(count);
  return array;
}

}  // namespace xsparql::store
