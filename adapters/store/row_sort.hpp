#pragma once

#include <span>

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

}  // namespace xsparql::store
