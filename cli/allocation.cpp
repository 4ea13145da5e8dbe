// Every large block is first checked against the memory limit. Large blocks and the heap get huge
// pages: tables and lists of millions of entries otherwise spend much of their time on page faults
// and on misses in the address cache.

#include "allocation.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>

#include "xsparql/front_end.hpp"

namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;
// Smaller blocks always lie in the heap.
constexpr std::size_t large_block = 4 * huge_page;
// The steps are long, as malloc writes to each before it can be given huge pages.
constexpr std::size_t heap_step = 24 * huge_page;

char* heap_start = nullptr;
std::atomic<char*> heap_end = nullptr;
void* volatile unused_block = nullptr;

// For those that lie wholly inside.
void prefer_huge_pages([[maybe_unused]] char* block, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
  if (size < skipped + huge_page) return;
  ::madvise(block + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

// Advice does not carry over to what the heap grows by. Asking for its end takes no system call.
void follow_heap() {
  if (heap_start == nullptr) return;
  char* end = static_cast<char*>(::sbrk(0));
  if (heap_end.load(std::memory_order_relaxed) == end) return;
  heap_end.store(end, std::memory_order_relaxed);
  prefer_huge_pages(heap_start, static_cast<std::size_t>(end - heap_start));
}

#ifdef __GLIBC__
// It runs before the static initialisers, since those of the grammar fill hundreds of pages.
[[gnu::constructor(101)]] void start_heap() {
  constexpr std::size_t margin = 8192;
  ::malloc_trim(0);
  heap_start = static_cast<char*>(::sbrk(0));
  ::mallopt(M_TOP_PAD, heap_step);
  ::mallopt(M_MMAP_THRESHOLD, large_block);
  ::mallopt(M_TRIM_THRESHOLD, 2 * heap_step);
  // A block that is never used takes up the small pages before the first huge one.
  const std::size_t gap = -reinterpret_cast<std::uintptr_t>(heap_start) % huge_page;
  unused_block = std::malloc(std::max(gap, 2 * margin) - margin);
  follow_heap();
}
#endif

}  // namespace

void xsparql::cli::suit_heap_to_one_run() {
#ifdef __GLIBC__
  ::mallopt(M_ARENA_MAX, 1);
#endif
}

void xsparql::cli::suit_heap_to_server() {
#ifdef __GLIBC__
  constexpr int usual = 128 << 10U;
  heap_start = nullptr;
  ::mallopt(M_TOP_PAD, usual);
  ::mallopt(M_TRIM_THRESHOLD, usual);
  ::mallopt(M_MMAP_THRESHOLD, usual);
  ::malloc_trim(0);
#endif
}

// A sanitizer has operators of its own.
#ifndef XSPARQL_SANITIZED
void* operator new(std::size_t size) {
  constexpr std::size_t large = std::size_t{1} << 20U;
  if (size >= large) xsparql::check_allocation(size);
  void* block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) {
    xsparql::report_failed_allocation();
    throw std::bad_alloc();
  }
  if (size >= 2 * huge_page) prefer_huge_pages(static_cast<char*>(block), size);
  if (static_cast<char*>(block) + size + huge_page > heap_end.load(std::memory_order_relaxed))
    follow_heap();
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
#endif
