#include "adapters/store/section.hpp"

#include <xxhash.h>

#include "runtime/model/error.hpp"

namespace xsparql::store {
namespace {

bool are_in_range(std::string_view bytes, Section::IdRange range) {
  std::span ids(reinterpret_cast<const std::uint32_t*>(bytes.data()),
                bytes.size() / sizeof(std::uint32_t));
  std::uint32_t outside = 0;
  const auto note = [&outside, range](std::uint32_t id) {
    outside |= id - range.first >= range.end - range.first ? 1U : 0U;
  };
  // The compiler makes vector code of a loop with a fixed count and no early exit.
  constexpr std::size_t stride = 256;
  for (; ids.size() >= stride; ids = ids.subspan(stride)) {
    for (std::size_t i = 0; i < stride; ++i) note(ids[i]);
  }
  for (const std::uint32_t id : ids) note(id);
  return outside == 0;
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
