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

  // The table of a hash join. Joins that read no variable, and would build the same one, share it.
  struct JoinTable {
    const ir::HashJoin* join;
    std::vector<ir::Variable> kept;
    std::size_t memory = 0;
    bool is_shared = false;
  };
  std::deque<JoinTable> join_tables;
};

}  // namespace xsparql::execution
