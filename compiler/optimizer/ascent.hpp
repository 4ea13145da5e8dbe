#pragma once

#include "runtime/ir/traversal.hpp"

namespace xsparql::optimizer {

// Whether it gives the parent or the root of one node in a variable. Many nodes share that.
bool is_ascent(const ir::Expr& expr, const ir::Program& program);

// The ascent with which a path starts, if it does, and has more steps.
ir::Expr* leading_ascent(ir::Expr& path, const ir::Program& program);

}  // namespace xsparql::optimizer
