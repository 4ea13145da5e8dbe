#pragma once

#include <deque>

#include "runtime/execution/routine.hpp"
#include "runtime/ir/program.hpp"

namespace xsparql::execution {

// A program with its variables given slots and its nodes given code. It never changes, so any
// number of runs can share it. The IR must outlive it.
struct Executable {
  explicit Executable(const ir::Program& source);

  const ir::Program& program;
  std::vector<Routine> functions;
  std::vector<Routine> globals;  // With no body if the global has no value.
  std::deque<Routine> closures;
  Routine body;
  // How many nodes remember something during a run.
  std::size_t memory_count = 0;
};

}  // namespace xsparql::execution
