#include "runtime/execution/operators/row_directory.hpp"

#include <algorithm>

namespace xsparql::execution {

std::size_t RowDirectory::count_words(const Matches& rows, Position position) {
  const auto [least, greatest] =
      std::minmax(rows.triples.front()[position], rows.triples.back()[position]);
  return ((greatest - least) / word_size) + 1;
}

// A forged store file may have rows out of order. They are then not found, but all stays in bounds.
RowDirectory::RowDirectory(const Matches& rows, Position position)
    : rows_(rows), least_(rows.triples.front()[position]), words_(count_words(rows, position)) {
  for (const Triple& triple : rows.triples) {
    const std::size_t offset = triple[position] - least_;
    if (offset / word_size < words_.size())
      words_[offset / word_size].bits |= 1U << (offset % word_size);
  }
  std::uint32_t terms = 0;
  for (Word& word : words_) {
    word.rank = terms;
    terms += count_bits(word.bits);
  }
  if (terms == rows.triples.size()) return;

  // Each row writes itself as the end of its term's rows, which takes no branch.
  starts_.resize(std::size_t{terms} + 1, static_cast<std::uint32_t>(rows.triples.size()));
  starts_[0] = 0;
  std::size_t seen = 1;
  TermId last = least_;
  for (std::uint32_t row = 0; row < rows.triples.size(); ++row) {
    const TermId term = rows.triples[row][position];
    seen += term != last && seen < terms ? 1 : 0;
    last = term;
    starts_[seen] = row + 1;
  }
}

}  // namespace xsparql::execution
