#pragma once

#include "compiler/syntax/ast/module.hpp"
#include "runtime/functions/static_context.hpp"

namespace xsparql::analysis {

// Checks a module's decimal format declarations, and adds them to its static context.
void read_decimal_formats(const ast::Module& module, StaticContext& statics);

}  // namespace xsparql::analysis
