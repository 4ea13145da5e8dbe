#pragma once

#include "compiler/lowering/lowerer.hpp"

// What is legal in XSPARQL's graph patterns, but can hardly be meant. Call these before the
// clause's own variables are declared.
namespace xsparql::lowering {

// Keys of `order by` and `group by` that are the same for all solutions of a `for` clause.
void warn_of_constant_keys(const ast::Select& select, Lowerer& lowerer);

// Variables that nothing binds, and triples that have no source. Not for remote clauses.
void look_for_pattern_slips(const ast::Select& select, Lowerer& lowerer);

}  // namespace xsparql::lowering
