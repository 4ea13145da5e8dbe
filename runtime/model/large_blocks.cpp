#include "runtime/model/large_blocks.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#include "runtime/model/interruption.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql {

void* resize_block(void* block, std::size_t size) {
  // The room that a doubling adds takes no memory until it is filled, which the watcher sees.
  const std::size_t doubled = 2 * ::malloc_usable_size(block);
  if (size > doubled && !admit_block(size - doubled)) heed_interruption();
  void* resized = std::realloc(block, size);
  if (resized == nullptr) throw std::bad_alloc();
  prefer_huge_pages(resized, size);
  return resized;
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t smallest = std::size_t{4} << 20U;
  if (size < smallest) return;
  // Advice on only a part would split the mapping, which realloc could then not move as a whole.
  const std::size_t into_page =
      reinterpret_cast<std::uintptr_t>(start) % static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  ::madvise(static_cast<char*>(start) - into_page, into_page + size, MADV_HUGEPAGE);
#endif
}

}  // namespace xsparql
