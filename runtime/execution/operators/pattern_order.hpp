#pragma once

#include <vector>

#include "runtime/execution/operators/active_graph.hpp"

namespace xsparql::execution {

// What is known of a column of a basic pattern before any triple is read.
struct ColumnState {
  bool is_bound = false;
  TermId constant = no_term;  // If it is the same term every time.
};

// The order in which to join the triple patterns, each by a look-up with the columns bound so far.
// It has the fewest estimated intermediate rows of those tried, going by the graph's counts, and
// takes no cross product while a connected pattern is left.
std::vector<std::size_t> order_patterns(std::span<const ir::Match::Pattern> patterns,
                                        std::span<const ColumnState> columns,
                                        const ActiveGraph& graph);

}  // namespace xsparql::execution
