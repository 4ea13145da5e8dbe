#include "adapters/store/row_sort.hpp"

#include <array>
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

RunSorter::RunSorter(const RowsView& rows, Position position)
    : rows_(rows),
      position_(position),
      sorted_{fixed_array<Triple>(rows.triples.size()),
              fixed_array<AnnotationId>(rows.annotations.size())} {}

void RunSorter::sort(std::size_t first, std::size_t last) {
  constexpr std::size_t most_keys_to_compare = 512;
  keys_.resize(last - first);
  for (std::size_t row = first; row < last; ++row) {
    keys_[row - first] = std::uint64_t{rows_.triples[row][position_]} << 32U | row;
  }
  if (keys_.size() <= most_keys_to_compare) {
    std::sort(keys_.begin(), keys_.end());
  } else {
    sort_keys_by_digits();
  }
  for (std::size_t to = first; to < last; ++to) {
    const auto row = static_cast<RowIndex>(keys_[to - first]);
    sorted_.triples[to] = rows_.triples[row];
    if (!rows_.annotations.empty()) sorted_.annotations[to] = rows_.annotations[row];
  }
}

void RunSorter::sort_keys_by_digits() {
  constexpr unsigned digit_bits = 11;
  constexpr std::size_t digits = std::size_t{1} << digit_bits;
  spare_keys_.resize(keys_.size());
  for (unsigned shift = 32; shift < 64 && !std::is_sorted(keys_.begin(), keys_.end());
       shift += digit_bits) {
    std::array<RowIndex, digits> starts{};
    for (const std::uint64_t key : keys_) ++starts[(key >> shift) % digits];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), RowIndex{0});
    for (const std::uint64_t key : keys_) spare_keys_[starts[(key >> shift) % digits]++] = key;
    keys_.swap(spare_keys_);
  }
}

}  // namespace xsparql::store
