#pragma once

#include <absl/container/inlined_vector.h>
#include <absl/hash/hash.h>
#include <absl/strings/string_view.h>

#include <span>
#include <vector>

#include "runtime/model/prefetch.hpp"

namespace xsparql {

// Abseil's own view hashes faster than the standard one.
inline std::uint64_t hash_text(std::string_view text) {
  return absl::HashOf(absl::string_view(text.data(), text.size()));
}

// The rows of each hash. A hash with one row takes a slot of 8 bytes, and one read of memory.
class PackedPostings {
 public:
  using Row = std::uint32_t;

  void reserve(std::size_t hashes);
  // Rows are added in order.
  void add(std::uint64_t hash, Row row);
  // Each row once, until the next add(). Now and then it has the rows of another hash too.
  std::span<const Row> find(std::uint64_t hash) const;
  void prefetch(std::uint64_t hash) const { prefetch_to_read(&slots_[home_of(tag_of(hash))]); }
  // But for the lists of hashes that have several rows.
  std::size_t bytes() const { return slots_.size() * sizeof(Slot); }

 private:
  struct Slot {
    std::uint32_t tag = 0;  // Part of the hash; 0 if the slot is free.
    Row row = 0;            // Or the index of a list, if the tag says so.
  };
  static constexpr std::uint32_t has_list = 1;

  static std::uint32_t tag_of(std::uint64_t hash) {
    return (static_cast<std::uint32_t>(hash >> 32U) | 2U) & ~has_list;
  }
  std::size_t home_of(std::uint32_t tag) const {
    return (tag * std::uint64_t{slots_.size()}) >> 32U;
  }
  // Of the slot that has the tag, or else of the free one where it belongs.
  std::size_t place_of(std::uint32_t tag) const;

  std::vector<Slot> slots_ = std::vector<Slot>(1);
  std::size_t taken_ = 0;
  std::vector<absl::InlinedVector<Row, 4>> lists_;
};

}  // namespace xsparql
