#pragma once

#include <span>
#include <vector>

#include "runtime/model/flat_array.hpp"
#include "runtime/sources/dataset.hpp"

namespace xsparql::store {

using RowIndex = std::uint32_t;

// Triples, with one annotation and one graph for each. Either of those may be left empty.
struct RowsView {
  std::span<const Triple> triples;
  std::span<const AnnotationId> annotations;
  std::span<const std::uint32_t> graphs;
};

struct SortedRows {
  FlatArray<Triple> triples;
  FlatArray<AnnotationId> annotations;
  // Where the rows of each graph start, or without graphs those of each term; then their end.
  // It stops after the greatest that has a row.
  FlatArray<RowIndex> starts;
};

// By graph and then by the term at one position. Stable, and linear in rows and terms.
SortedRows sort_rows(const RowsView& rows, Position position);
// SortedRows::starts, for triples that are in order already.
FlatArray<RowIndex> term_starts(std::span<const Triple> triples, Position position);

// Sorts runs of rows, each in its own place, by the term at one position. Stable, and linear in
// the rows of a run, however many terms there are.
class RunSorter {
 public:
  RunSorter(const RowsView& rows, Position position);

  void sort(std::size_t first, std::size_t last);
  // Once every row has been in a run. It has no starts.
  SortedRows finish() && { return std::move(sorted_); }

 private:
  void sort_keys_by_digits();

  RowsView rows_;
  Position position_;
  SortedRows sorted_;
  // A term above its row.
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> spare_keys_;
};

}  // namespace xsparql::store
