#pragma once

#include "runtime/ir/program.hpp"

namespace xsparql::optimizer {

// Rewrites a program's plans. The result stays the same, in the same order where one is defined,
// and no error is raised that the plain plan would not reach.
// The databases, if any, are asked for their catalogues only where that could change a statement.
void optimize(ir::Program& program, Databases* databases = nullptr);

}  // namespace xsparql::optimizer
