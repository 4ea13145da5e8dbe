#pragma once

#include "compiler/analysis/module.hpp"
#include "runtime/sources/context.hpp"
#include "xsparql/options.hpp"

// Options::extensions, for the compiler and for a run.
namespace xsparql::engine {

void declare_extensions(const Options& options, analysis::Environment& environment);
void serve_extensions(const Options& options, Context& context);

}  // namespace xsparql::engine
