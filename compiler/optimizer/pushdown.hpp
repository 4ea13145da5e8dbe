#pragma once

#include "runtime/ir/traversal.hpp"

namespace xsparql::optimizer {

// Where in a plan a condition that follows it can first be tested: after the last operator that
// binds one of its variables, or that looks at the whole stream.
std::size_t earliest_place(const ir::Plan& plan, const ir::Expr& condition);

}  // namespace xsparql::optimizer
