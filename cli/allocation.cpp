// Every large block is first checked against the memory limit, and then given huge pages. Tables
// and lists of millions of entries otherwise spend much of their time on page faults and on misses
// in the address cache.

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#include "xsparql/front_end.hpp"

namespace {

void prefer_huge_pages([[maybe_unused]] char* block, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  if (size < 2 * huge_page) return;
  const std::size_t skipped = huge_page - (reinterpret_cast<std::uintptr_t>(block) % huge_page);
  ::madvise(block + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace

void* operator new(std::size_t size) {
  constexpr std::size_t large = std::size_t{1} << 20U;
  if (size >= large) xsparql::check_allocation(size);
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) {
    xsparql::report_failed_allocation();
    throw std::bad_alloc();
  }
  prefer_huge_pages(static_cast<char*>(block), size);
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
