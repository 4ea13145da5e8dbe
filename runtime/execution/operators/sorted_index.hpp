#pragma once

#include "runtime/execution/operators/join_index.hpp"

namespace xsparql::execution {

// Keeps the keys in order, so that the rows on one side of a probe are found by binary search.
std::unique_ptr<JoinIndex> make_sorted_index(const ir::HashJoin::Key& key);

}  // namespace xsparql::execution
