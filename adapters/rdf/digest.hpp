#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace xsparql::rdf {

// 128 bits of xxHash. Among a trillion texts, two share one with a chance of about 1 in 10^15.
struct Digest {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  static Digest of(std::string_view text, std::uint64_t seed = 0);
  // 32 digits.
  void append_hex(std::string& out) const;

  friend bool operator==(const Digest&, const Digest&) = default;
};

}  // namespace xsparql::rdf
