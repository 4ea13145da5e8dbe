#pragma once

#include "runtime/ir/traversal.hpp"

namespace xsparql::optimizer {

// The variables of `for row` whose nodes are only compared, atomized, counted or copied. Nothing
// can tell whether such a row is a new element each time.
ir::Variables find_rows_without_identity(const ir::Program& program);

}  // namespace xsparql::optimizer
