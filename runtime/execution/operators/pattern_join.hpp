#pragma once

#include "runtime/execution/operators/pattern_lookup.hpp"

namespace xsparql::execution {

// In their order. There is at least one.
using PatternLookups = std::span<const std::unique_ptr<PatternLookup>>;
using IdRow = absl::InlinedVector<TermId, 12>;

// Joins triple patterns on bare ids, from a row that has the ids of the given columns; it may write
// to the others. A long join is shared among the run's threads, but the rows come to the calling
// one, always in the same order.
Flow join_patterns(PatternLookups lookups, IdRow& given, Context& context,
                   absl::FunctionRef<Flow(const TermId* ids)> consume);

}  // namespace xsparql::execution
