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
  // One of the steps by which a run gets to the current place.
  struct Surrounding {
    // An operator, or the condition of a branch as a Select. Null if a plan cannot say it.
    const ir::Operator* op;
    const ir::Plan* plan;
    Depth depth;  // After it.
  };

  explicit LoopNest(ir::Program& program) : program_(program), purity_(program) {}
  virtual ~LoopNest() = default;

  void walk();

  ir::Program& program() { return program_; }
  const Purity& purity() const { return purity_; }
  Depth depth_of(ir::Variable variable) const;
  Depth depth_of(const ir::Variables& variables) const;
  bool is_in_function() const { return is_in_function_; }
  // From the outside in. They last only while no plan around gets other operators.
  const std::vector<Surrounding>& surroundings() const { return surroundings_; }

 protected:
  // Each may rewrite its node before the walk goes into it.
  virtual void enter_operator(ir::Plan& /*plan*/, std::size_t /*index*/, Depth /*depth*/) {}
  virtual void enter_expr(ir::Expr& /*expr*/, Depth /*depth*/) {}
  virtual void leave_expr(ir::Expr& /*expr*/, Depth /*depth*/) {}

 private:
  void walk(ir::Expr& expr, Depth depth);
  void walk_branch(ir::Expr& branch, std::optional<ir::Expr> condition, Depth depth);
  template <class Node>
  void walk_parts(Node& node, Depth depth);
  // For what is evaluated only when its inputs change.
  template <class Node>
  void walk_remembered(Node& node);
  // These return the depth after the node.
  Depth walk(ir::Plan& plan, Depth depth);
  Depth walk(ir::Operator& op, Depth depth);
  void walk_inside(ir::Operator& op, Depth depth);
  void define(ir::Variable variable, Depth depth);

  ir::Program& program_;
  Purity purity_;
  std::vector<Depth> depths_;
  std::vector<Surrounding> surroundings_;
  bool is_in_function_ = false;
};

// Whether it is a For over a built-in that streams its one item, only to watch what is done with
// it.
bool is_wrapper(const ir::Operator& op);

}  // namespace xsparql::optimizer
