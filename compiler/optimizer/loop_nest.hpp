#pragma once

#include "compiler/optimizer/effects.hpp"

namespace xsparql::optimizer {

// How many loops lie around a place, counting a function's calls as one.
using Depth = std::size_t;

// Walks a program from the outside in, and knows how often each variable changes: its depth is that
// of the innermost loop on which its value depends. What reads only variables of a lesser depth
// than its own place is invariant there.
class LoopNest {
 public:
  explicit LoopNest(ir::Program& program);
  virtual ~LoopNest() = default;

  void walk();

 protected:
  Depth depth_of(ir::Variable variable) const {
    return depths_[static_cast<std::size_t>(variable)];
  }
  Depth depth_of(const ir::Variables& variables) const;
  const Purity& purity() const { return purity_; }
  bool is_in_function() const { return is_in_function_; }

  // Each may rewrite its node before the walk goes into it.
  virtual void enter_operator(ir::Plan& /*plan*/, std::size_t /*index*/, Depth /*depth*/) {}
  virtual void enter_expr(ir::Expr& /*expr*/, Depth /*depth*/) {}

 private:
  void walk(ir::Expr& expr, Depth depth);
  // These return the depth after the node.
  Depth walk(ir::Plan& plan, Depth depth);
  Depth walk(ir::Operator& op, Depth depth);
  template <class Node>
  void walk_parts(Node& node, Depth depth);
  void define(ir::Variable variable, Depth depth) {
    depths_[static_cast<std::size_t>(variable)] = depth;
  }

  ir::Program& program_;
  Purity purity_;
  std::vector<Depth> depths_;
  bool is_in_function_ = false;
};

}  // namespace xsparql::optimizer
