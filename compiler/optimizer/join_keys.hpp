#pragma once

#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/loop_nest.hpp"

namespace xsparql::optimizer {

// The operators of a plan from `first` up to `end`, as a possible build side of a join.
struct BuildSide {
  std::size_t first;
  std::size_t end;
  Depth place;
  ir::Variables inputs;
  ir::Variables bound;

  // Whether these are its own, or change no more often than its inputs do.
  bool can_read(const ir::Variables& variables, const LoopNest& nest) const;
};

// The keys that the conditions after a build side imply: equalities if there are any, and else
// inequalities. As the conditions stay, a key may pass more than they do.
std::vector<ir::HashJoin::Key> find_join_keys(const BuildSide& build, const ir::Plan& plan,
                                              LoopNest& nest);

// Equalities in the loops that must give something, or else a tuple of the build side is of no use:
// those in a condition, and in the plan's result, if that is given.
std::vector<ir::HashJoin::Key> find_nested_keys(const BuildSide& build, const ir::Plan& plan,
                                                const ir::Expr* result, LoopNest& nest);

}  // namespace xsparql::optimizer
