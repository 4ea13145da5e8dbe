#pragma once

#include <utility>
#include <vector>

#include "runtime/sources/dataset.hpp"

namespace xsparql::execution {

// Finds the rows of a term in constant time, among triples that are sorted by one position. It has
// a bit for each id from the least to the greatest, and a term's rank among the set bits leads to
// its rows. That is small enough to stay in the cache, and a miss reads no triple.
class RowDirectory {
 public:
  // There is at least one row.
  RowDirectory(const Matches& rows, Position position);
  static std::size_t count_words(const Matches& rows, Position position);

  Matches find(TermId term) const {
    // With one way out, the result stays in registers.
    const auto [first, size] = range_of(term);
    return rows_.part(first, size);
  }

 private:
  static constexpr std::size_t word_size = 32;
  struct Word {
    std::uint32_t bits = 0;
    std::uint32_t rank = 0;  // Of its first set bit.
  };

  // Where the processor may lack the instruction, std::popcount is a call.
  static std::uint32_t count_bits(std::uint32_t bits) {
    bits -= (bits >> 1U) & 0x55555555U;
    bits = (bits & 0x33333333U) + ((bits >> 2U) & 0x33333333U);
    return (((bits + (bits >> 4U)) & 0x0F0F0F0FU) * 0x01010101U) >> 24U;
  }

  std::pair<std::uint32_t, std::uint32_t> range_of(TermId term) const {
    const std::size_t offset = term - least_;
    if (offset / word_size >= words_.size()) return {};
    const Word word = words_[offset / word_size];
    const std::uint32_t is_set = (word.bits >> (offset % word_size)) & 1U;
    const std::uint32_t rank =
        word.rank + count_bits(word.bits & ((1U << (offset % word_size)) - 1));
    if (starts_.empty()) return {rank, is_set};
    return {starts_[rank], starts_[rank + is_set] - starts_[rank]};
  }

  Matches rows_;
  TermId least_;
  std::vector<Word> words_;
  // By rank, and then the end. Empty if each term has one row.
  std::vector<std::uint32_t> starts_;
};

}  // namespace xsparql::execution
