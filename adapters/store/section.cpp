#include "adapters/store/section.hpp"

#include <xxhash.h>

#include "runtime/model/error.hpp"

namespace xsparql::store {
namespace {

bool are_in_range(std::string_view bytes, Section::IdRange range) {
  const std::span ids(reinterpret_cast<const std::uint32_t*>(bytes.data()),
                      bytes.size() / sizeof(std::uint32_t));
  // No early exit and one comparison, which keeps the loop tight.
  bool is_outside = false;
  for (const std::uint32_t id : ids) is_outside |= id - range.first >= range.end - range.first;
  return !is_outside;
}

}  // namespace

std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

void throw_damaged(const std::string& file, std::string_view fault) {
  throw FatalError(Error("", "the store file is damaged: {}", fault)
                       .at(Place{.file = file})
                       .hint("copy it again, or write it anew with xsparql convert"));
}

void Section::check_block(std::size_t block) const {
  const std::string_view bytes = layout_.bytes.substr(block * block_size, block_size);
  if (hash_bytes(bytes, layout_.seed + block * block_size) != layout_.checksums[block]) {
    fail("a block does not match its checksum");
  }
  if (ids_ && !are_in_range(bytes, *ids_)) fail("an id is out of range");
  checked_[block].store(true, std::memory_order_relaxed);
}

}  // namespace xsparql::store
