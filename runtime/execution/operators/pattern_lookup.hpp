#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "runtime/execution/operators/pattern_order.hpp"
#include "runtime/execution/operators/row_directory.hpp"

namespace xsparql::execution {

// One triple pattern, in its place in the join order. It works on a row of ids, with one for each
// column of the basic pattern.
//
// It starts by asking the graph each time. Once that has cost about as much as reading all the
// triples that fit its constants, it makes a directory of those. Threads may share it, if they may
// share the graph.
class PatternLookup {
 public:
  // Marks the pattern's columns as bound. The annotation's id goes to a column too, if it has one.
  PatternLookup(const TripleIndex& graph, const ir::Match::Pattern& pattern,
                std::optional<std::size_t> annotation_column, std::span<ColumnState> states);

  const TripleIndex& graph() const { return graph_; }
  const Triple& constants() const { return constants_; }
  // Whether its matches are the same for every row.
  bool is_scan() const { return is_scan_; }

  // The matches of each of some rows. No triple is read before all have been asked for, so that
  // the cache misses overlap.
  void find(std::span<const TermId> rows, std::size_t width, Matches* matches) const;

  // For when the requests so far will be made some more times. If that calls for a directory, it is
  // made now, unless another thread has taken that on.
  void expect(std::size_t times) const;

  // Returns false if a column that it has twice would get two terms.
  bool bind(const Matches& matches, std::size_t row, TermId* ids) const {
    const Triple& triple = matches.triples[row];
    ids[columns_[0]] = triple[0];
    ids[columns_[1]] = triple[1];
    ids[columns_[2]] = triple[2];
    if (annotation_column_ && matches.annotations != nullptr) {
      ids[*annotation_column_] = matches.annotations[row];
    }
    return !repeats_column_ || (ids[columns_[0]] == triple[0] && ids[columns_[1]] == triple[1]);
  }

 private:
  Matches ask_graph(const TermId* ids) const;
  void consider_directory(std::size_t requests) const;

  const TripleIndex& graph_;
  std::array<std::size_t, 3> columns_;
  std::optional<std::size_t> annotation_column_;
  Triple constants_{};
  std::array<bool, 3> is_bound_{};
  Position leading_ = subject_position;  // What a directory would be by.
  bool narrows_by_object_ = false;
  bool repeats_column_;
  bool is_scan_;

  mutable std::atomic<const RowDirectory*> directory_ = nullptr;
  mutable std::unique_ptr<RowDirectory> own_directory_;
  mutable std::atomic<std::size_t> requests_ = 0;
  // After how many requests to consider a directory; 0 for never.
  mutable std::atomic<std::size_t> due_ = 0;
};

}  // namespace xsparql::execution
