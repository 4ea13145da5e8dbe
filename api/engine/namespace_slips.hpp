#pragma once

#include "runtime/ir/program.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::engine {

// After a run: warns of each step whose name the documents have only in another namespace. Such a
// step selects nothing, and XQuery says no more.
void warn_of_namespace_slips(const ir::Program& program, Context& context);

}  // namespace xsparql::engine
