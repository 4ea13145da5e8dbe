#pragma once

#include "compiler/optimizer/loop_nest.hpp"

namespace xsparql::optimizer {

// All the values that an expression at the walk's current place will have, for as long as the
// variables of depth `steady` and less keep theirs: a copy of the deeper loops around it. Nothing
// if those have effects, or if no plan can say when the place is reached.
std::optional<ir::Expr> forecast(ir::Expr value, Depth steady, LoopNest& nest);

}  // namespace xsparql::optimizer
