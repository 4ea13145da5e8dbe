#include "runtime/model/packed_postings.hpp"

#include <utility>

namespace xsparql {

void PackedPostings::reserve(std::size_t hashes) {
  const std::size_t size = hashes + (hashes / 2) + 1;
  if (size <= slots_.size()) return;
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
    if (slot.tag != 0) slots_[place_of(slot.tag & ~has_list)] = slot;
  }
}

void PackedPostings::add(std::uint64_t hash, Row row) {
  if (3 * (taken_ + 1) > 2 * slots_.size()) reserve(2 * (taken_ + 1));
  Slot& slot = slots_[place_of(tag_of(hash))];
  if (slot.tag == 0) {
    slot = {tag_of(hash), row};
    ++taken_;
  } else if ((slot.tag & has_list) != 0) {
    if (lists_[slot.row].back() != row) lists_[slot.row].push_back(row);
  } else if (slot.row != row) {
    lists_.push_back({slot.row, row});
    slot = {slot.tag | has_list, static_cast<Row>(lists_.size() - 1)};
  }
}

std::span<const PackedPostings::Row> PackedPostings::find(std::uint64_t hash) const {
  const Slot& slot = slots_[place_of(tag_of(hash))];
  if ((slot.tag & has_list) != 0) return lists_[slot.row];
  return {&slot.row, slot.tag == 0 ? 0U : 1U};
}

std::size_t PackedPostings::place_of(std::uint32_t tag) const {
  std::size_t at = home_of(tag);
  while (slots_[at].tag != 0 && (slots_[at].tag & ~has_list) != tag)
    at = at + 1 == slots_.size() ? 0 : at + 1;
  return at;
}

}  // namespace xsparql
