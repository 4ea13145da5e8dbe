#include "adapters/store/fixed_array.hpp"

#include <sys/mman.h>

#include <memory>

namespace xsparql::store {

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  if (std::align(huge_page, huge_page, start, size) == nullptr) return;
  // Only advice: if the kernel declines, nothing else changes.
  ::madvise(start, size - size % huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace xsparql::store
