#pragma once

#include "compiler/analysis/module.hpp"

namespace xsparql::analysis {

// Fills in a module's static context from its namespace declarations, settings and imports.
void read_prolog(Module& module, const SourceFile& file, const Environment& environment);

// The collation that a `collation` clause or declaration names. Null is code point order.
const Collation* resolve_collation(std::string_view uri, const StaticContext& statics,
                                   std::string_view error_code, SourceSpan span);

}  // namespace xsparql::analysis
