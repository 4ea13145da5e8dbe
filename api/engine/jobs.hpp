#pragma once

#include "api/engine/compilation.hpp"

// What the public interface does, with the runtime's errors and on the caller's stack.
namespace xsparql::engine {

void run_program(const Compilation& compilation, const RunOptions& options, Session& session);
void explain_program(const Compilation& compilation, const RunOptions& options, Session& session);
void print_mapping(const Options& options, const RunOptions& run, Session& session);
Ref<const Dataset> load_default_dataset(Session& session);
void convert_files(const Options& options, const RunOptions& run, Session& session);

}  // namespace xsparql::engine
