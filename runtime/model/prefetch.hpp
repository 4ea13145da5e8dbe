#pragma once

// Hints that memory will be used soon. Any address will do, even an invalid one.
//
// GCC takes a function that has only __builtin_prefetch for one that does nothing, and drops its
// calls. The volatile statements prevent that.
namespace xsparql {

inline void prefetch_to_read(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

// Also takes it from the core that had it last.
inline void prefetch_to_write(const void* address) {
#ifdef __x86_64__
  asm volatile("prefetchw (%0)" : : "r"(address));
#else
  __builtin_prefetch(address, 1);
  asm volatile("");
#endif
}

}  // namespace xsparql
