#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>

// It cannot throw, as its callers stand for functions of C. Output files are whole or absent
// however the process ends.
extern "C" void* xsparql_find_deferred(const char* library, const char* function) noexcept {
  void* const handle = ::dlopen(library, RTLD_LAZY);
  if (void* const found = handle == nullptr ? nullptr : ::dlsym(handle, function)) return found;
  std::fprintf(stderr, "xsparql: error: %s\n      = install the package that has %s\n", ::dlerror(),
               library);
  std::_Exit(EXIT_FAILURE);
}
