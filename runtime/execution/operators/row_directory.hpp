#pragma once

#include <bit>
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
    const std::size_t offset = term - least_;
    if (offset / word_size >= words_.size()) return {};
    const Word word = words_[offset / word_size];
    const std::uint32_t bit = 1U << (offset % word_size);
    if ((word.bits & bit) == 0) return {};
    const std::size_t rank =
        word.rank + static_cast<std::size_t>(std::popcount(word.bits & (bit - 1)));
    if (starts_.empty()) return rows_.part(rank, 1);
    return rows_.part(starts_[rank], starts_[rank + 1] - starts_[rank]);
  }

 private:
  static constexpr std::size_t word_size = 32;
  struct Word {
    std::uint32_t bits = 0;
    std::uint32_t rank = 0;  // Of its first set bit.
  };

  Matches rows_;
  TermId least_;
  std::vector<Word> words_;
  // By rank, and then the end. Empty if each term has one row.
  std::vector<std::uint32_t> starts_;
};

}  // namespace xsparql::execution
