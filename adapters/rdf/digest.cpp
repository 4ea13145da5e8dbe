#include "adapters/rdf/digest.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <iterator>

namespace xsparql::rdf {

Digest Digest::of(std::string_view text, std::uint64_t seed) {
  const XXH128_hash_t hash = XXH3_128bits_withSeed(text.data(), text.size(), seed);
  return {hash.low64, hash.high64};
}

void Digest::append_hex(std::string& out) const {
  fmt::format_to(std::back_inserter(out), "{:016x}{:016x}", high, low);
}

}  // namespace xsparql::rdf
