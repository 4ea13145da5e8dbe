#pragma once

#include "runtime/model/flat_array.hpp"

namespace xsparql::store {

void prefer_huge_pages(void* start, std::size_t size);

// Uninitialised, for an array that keeps its size and is used all over. If it is large, huge pages
// save most of its page faults and TLB misses.
template <class T>
FlatArray<T> fixed_array(std::size_t count) {
  FlatArray<T> array;
  prefer_huge_pages(array.extend(count), count * sizeof(T));
  return array;
}

}  // namespace xsparql::store
