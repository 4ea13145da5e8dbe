#include "adapters/rdf/writing/digest_set.hpp"

#include <algorithm>

#include "runtime/model/large_blocks.hpp"

namespace xsparql::rdf {

DigestSet::DigestSet(std::uint64_t memory)
    : most_segments_(memory / (slots_in_segment * sizeof(Slot))) {
  add_segments(1);
  segments_[0].clear();
}

DigestSet::Outcome DigestSet::insert(Digest digest) {
  constexpr std::size_t most_in_segment = slots_in_segment / 4 * 3;
  digest.low |= 1U;
  Segment& segment = segments_[segment_of(digest)];
  Slot& slot = segment.find(digest);
  if (slot.low != 0) return Outcome::known;
  if (segment.count < most_in_segment && !is_full_) {
    segment.put(slot, digest);
    return Outcome::added;
  }
  is_full_ = 2 * segments_.size() > most_segments_;
  if (is_full_) return Outcome::no_room;
  grow();
  return insert(digest);
}

DigestSet::Slot& DigestSet::Segment::find(const Digest& digest) const {
  for (std::size_t at = home_of(digest);; at = (at + 1) % slots_in_segment) {
    Slot& slot = slots[at];
    if (slot.low == 0 || (slot.low == digest.low && slot.high == digest.high)) return slot;
  }
}

void DigestSet::Segment::put(Slot& slot, const Digest& digest) {
  slot = {digest.low, digest.high};
  ++count;
}

void DigestSet::Segment::clear() {
  std::fill_n(slots, slots_in_segment, Slot{});
  count = 0;
}

void DigestSet::add_segments(std::size_t count) {
  const std::size_t size = count * slots_in_segment;
  // NOLINTNEXTLINE(modernize-avoid-c-arrays)
  Slot* slots = blocks_.emplace_back(std::make_unique_for_overwrite<Slot[]>(size)).get();
  prefer_huge_pages(slots, size * sizeof(Slot));
  for (std::size_t i = 0; i < count; ++i) segments_.push_back({slots + (i * slots_in_segment)});
}

void DigestSet::grow() {
  const std::size_t before = segments_.size();
  add_segments(before);
  std::vector<Digest> taken(slots_in_segment);
  for (std::size_t index = 0; index < before; ++index) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < slots_in_segment; ++at) {
      const Slot& slot = segments_[index].slots[at];
      taken[count] = {slot.low, slot.high};
      count += slot.low & 1U;  // A branch here could not be predicted.
    }
    segments_[index].clear();
    segments_[index + before].clear();
    for (std::size_t i = 0; i < count; ++i) {
      Segment& segment = segments_[segment_of(taken[i])];
      segment.put(segment.find(taken[i]), taken[i]);
    }
  }
}

}  // namespace xsparql::rdf
