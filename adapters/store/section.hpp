#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql::store {

// XXH3, 64 bits.
std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed);

// A FatalError, so that no FILTER or SILENT turns damage into a wrong answer.
[[noreturn]] void throw_damaged(const std::string& file, std::string_view fault);

// One array of a store file. Each block is checked when it is first read, so that opening a file
// costs nothing and still no unchecked byte is ever used.
class Section {
 public:
  static constexpr std::size_t block_size = 4096;
  static constexpr std::size_t count_blocks(std::size_t size) {
    return (size + block_size - 1) / block_size;
  }

  // For an array of 32-bit ids: the least, and one past the greatest.
  struct IdRange {
    std::uint32_t first;
    std::uint32_t end;
  };

  struct Layout {
    std::string_view bytes;
    const std::uint64_t* checksums = nullptr;
    std::uint64_t seed = 0;  // Of the first block; that of another is more by its offset.
  };

  // The file's name must outlive this.
  Section(const std::string& file, Layout layout, std::optional<IdRange> ids)
      : file_(file), layout_(layout), ids_(ids), checked_(count_blocks(layout.bytes.size())) {}

  std::string_view bytes() const { return layout_.bytes; }

  // The bytes must lie inside.
  void check(std::size_t begin, std::size_t end) const {
    for (std::size_t block = begin / block_size; block * block_size < end; ++block) {
      if (!checked_[block].load(std::memory_order_relaxed)) check_block(block);
    }
  }
  [[noreturn]] void fail(std::string_view fault) const { throw_damaged(file_, fault); }

 private:
  void check_block(std::size_t block) const;

  const std::string& file_;
  Layout layout_;
  std::optional<IdRange> ids_;
  mutable std::vector<std::atomic<bool>> checked_;
};

}  // namespace xsparql::store
