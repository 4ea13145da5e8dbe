#pragma once

#include "runtime/ir/program.hpp"

namespace xsparql::optimizer {

// Rewrites a program's plans. The result stays the same, in the same order where one is defined,
// and no error is raised that the plain plan would not reach.
void optimize(ir::Program& program);

}  // namespace xsparql::optimizer
