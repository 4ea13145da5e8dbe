#include "adapters/store/row_sort.hpp"

#include <numeric>
#include <vector>

#include "adapters/store/column.hpp"
#include "adapters/store/fixed_array.hpp"

namespace xsparql::store {
namespace {

template <class KeyOf>
FlatArray<RowIndex> key_starts(std::size_t count, KeyOf key_of) {
  FlatArray<RowIndex> starts;
  for (std::size_t row = 0; row < count; ++row) {
    const std::size_t next = std::size_t{key_of(row)} + 1;
    if (next >= starts.size()) extend_with(starts, next + 1 - starts.size(), RowIndex{0});
    ++starts[next];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

// Tells `place` where each row belongs, and returns where each key starts.
template <class KeyOf, class Place>
FlatArray<RowIndex> counting_sort(std::size_t count, KeyOf key_of, Place place) {
  FlatArray<RowIndex> starts = key_starts(count, key_of);
  if (count == 0) return starts;
  for (std::size_t row = 0; row < count; ++row) place(row, starts[key_of(row)]++);
  // Each start has moved on to the next one.
  std::copy_backward(starts.begin(), starts.end() - 1, starts.end());
  starts[0] = 0;
  return starts;
}

}  // namespace

SortedRows sort_rows(const RowsView& rows, Position position) {
  const std::size_t count = rows.triples.size();
  SortedRows sorted{fixed_array<Triple>(count), fixed_array<AnnotationId>(rows.annotations.size())};
  const auto term_of = [&](std::size_t row) { return rows.triples[row][position]; };
  const auto copy = [&](std::size_t row, RowIndex to) {
    sorted.triples[to] = rows.triples[row];
    if (!rows.annotations.empty()) sorted.annotations[to] = rows.annotations[row];
  };
  if (rows.graphs.empty()) {
    sorted.starts = counting_sort(count, term_of, copy);
    return sorted;
  }
  std::vector<RowIndex> by_term(count);
  counting_sort(count, term_of,
                [&](std::size_t row, RowIndex to) { by_term[to] = static_cast<RowIndex>(row); });
  sorted.starts = counting_sort(
      count, [&](std::size_t i) { return rows.graphs[by_term[i]]; },
      [&](std::size_t i, RowIndex to) { copy(by_term[i], to); });
  return sorted;
}

FlatArray<RowIndex> term_starts(std::span<const Triple> triples, Position position) {
  return key_starts(triples.size(), [&](std::size_t row) { return triples[row][position]; });
}

}  // namespace xsparql::store
