#include <cstddef>
#include <cstdint>

#include "target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's entry point.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  xsparql::fuzz::XSPARQL_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
