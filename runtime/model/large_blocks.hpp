#pragma once

#include <cstddef>

namespace xsparql {

// As realloc, but throws std::bad_alloc. The result is given back with std::free.
void* resize_block(void* block, std::size_t size);

// For a block that is used all over. If it is large, huge pages save most of its page faults and
// TLB misses. This is only advice: if the kernel declines, nothing else changes.
void prefer_huge_pages(void* start, std::size_t size);

}  // namespace xsparql
