#pragma once

#include "compiler/analysis/module.hpp"

namespace xsparql::analysis {

// Reads the option declarations into the set's serialization parameters and options.
void read_options(ModuleSet& set, const Environment& environment);

}  // namespace xsparql::analysis
