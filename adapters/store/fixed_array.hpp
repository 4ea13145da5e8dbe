#pragma once

#include "runtime/model/flat_array.hpp"

namespace xsparql::store {

// Uninitialised, for an array that keeps its size and is used all over.
template <class T>
FlatArray<T> fixed_array(std::size_t count) {
  FlatArray<T> array;
  prefer_huge_pages(array.extend(count), count * sizeof(T));
  return array;
}

}  // namespace xsparql::store
