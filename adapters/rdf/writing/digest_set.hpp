#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "adapters/rdf/digest.hpp"
#include "runtime/model/prefetch.hpp"

namespace xsparql::rdf {

// A hash set that is made of segments. It doubles by splitting each of them in the cache, so it
// never holds two copies of anything and never gives memory back to ask for it again.
class DigestSet {
 public:
  enum class Outcome : std::uint8_t { added, known, no_room };

  // It takes no more than `memory` bytes, or one segment. Once it has had no room, it adds nothing.
  explicit DigestSet(std::uint64_t memory);

  void prefetch(const Digest& digest) const {
    // A search seldom runs past three cache lines.
    const Slot* slots = segments_[segment_of(digest)].slots;
    for (const std::size_t ahead : {0U, 4U, 8U})
      prefetch_to_read(slots + ((home_of(digest) + ahead) % slots_in_segment));
  }
  Outcome insert(Digest digest);

 private:
  static constexpr std::size_t slots_in_segment = 4096;

  // As a Digest, but not initialised. The lowest bit says that it is taken.
  struct Slot {
    std::uint64_t low;
    std::uint64_t high;
  };
  struct Segment {
    Slot* slots;
    std::size_t count = 0;

    // The slot that holds it, or else the free one where it belongs.
    Slot& find(const Digest& digest) const;
    void put(Slot& slot, const Digest& digest);
    void clear();
  };

  std::size_t segment_of(const Digest& digest) const {
    return digest.high & (segments_.size() - 1);
  }
  static std::size_t home_of(const Digest& digest) { return (digest.low >> 1U) % slots_in_segment; }
  void add_segments(std::size_t count);
  void grow();

  std::uint64_t most_segments_;
  bool is_full_ = false;
  std::vector<Segment> segments_;
  // NOLINTNEXTLINE(modernize-avoid-c-arrays): a vector would touch it all at once.
  std::vector<std::unique_ptr<Slot[]>> blocks_;
};

}  // namespace xsparql::rdf
