#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "runtime/execution/executable.hpp"
#include "runtime/execution/stage.hpp"
#include "runtime/ir/traversal.hpp"

namespace xsparql::execution {

using OptionalSlot = std::optional<Slot>;

// Turns the IR of one routine into evaluators and stages.
//
// A plan is built from its end to its start, after whatever consumes it. So when a stage is built,
// is_read() tells which of its variables anything needs.
class Builder {
 public:
  static void build_routine(Executable& executable, const ir::Expr& body, Routine& routine);
  // Returns the variables that it captures.
  static std::vector<ir::Variable> build_function(Executable& executable, const ir::Lambda& lambda,
                                                  Routine& routine);

  EvaluatorPtr build(const ir::Expr& expr);
  // Null if there is no expression.
  EvaluatorPtr build(const std::optional<ir::Expr>& expr);
  Evaluators build(const std::vector<ir::Expr>& exprs);
  Pipeline build(std::span<const ir::Operator> plan);
  // For a branch whose value is that of the expression being built.
  EvaluatorPtr build_branch(const ir::Expr& expr) { return build(expr, is_tail_); }
  // Whether the value of the expression being built is the routine's result.
  bool is_tail() const { return is_tail_; }

  Slot slot(ir::Variable variable);
  Slot read(ir::Variable variable);
  std::vector<Slot> read(const ir::Variables& variables);
  bool is_read(ir::Variable variable) const { return read_.contains(variable); }
  OptionalSlot slot_if_read(std::optional<ir::Variable> variable);
  std::vector<OptionalSlot> slots_if_read(const std::vector<ir::Variable>& variables);
  // The slots of the variables that a plan binds and something after it reads.
  std::vector<Slot> live_slots(std::span<const ir::Operator> plan);
  // The operators before the one being built.
  std::span<const ir::Operator> upstream() const { return upstream_; }

  // An index for Run::memory().
  std::size_t add_memory() { return executable_.memory_count++; }
  Executable& executable() { return executable_; }

 private:
  explicit Builder(Executable& executable) : executable_(executable) {}
  EvaluatorPtr build(const ir::Expr& expr, bool is_tail);

  Executable& executable_;
  absl::flat_hash_map<ir::Variable, Slot> slots_;
  absl::flat_hash_set<ir::Variable> read_;
  std::span<const ir::Operator> upstream_;
  bool is_tail_ = false;
};

inline void assign(const Frame& frame, OptionalSlot slot, Sequence value) {
  if (slot) frame[*slot] = std::move(value);
}

// values.cpp
EvaluatorPtr build_node(const ir::Constant& constant, Builder& builder);
EvaluatorPtr build_node(const ir::Read& read, Builder& builder);
EvaluatorPtr build_node(const ir::ReadGlobal& read, Builder& builder);
EvaluatorPtr build_node(const ir::Concat& concat, Builder& builder);
EvaluatorPtr build_node(const ir::Range& range, Builder& builder);
EvaluatorPtr build_node(const ir::Measure& measure, Builder& builder);
EvaluatorPtr build_node(const ir::Once& once, Builder& builder);
// control.cpp
EvaluatorPtr build_node(const ir::Coalesce& coalesce, Builder& builder);
EvaluatorPtr build_node(const ir::If& branch, Builder& builder);
EvaluatorPtr build_node(const ir::Logical& logical, Builder& builder);
EvaluatorPtr build_node(const ir::Loop& loop, Builder& builder);
EvaluatorPtr build_node(const ir::Try& guarded, Builder& builder);
// operations.cpp
EvaluatorPtr build_node(const ir::Compare& compare, Builder& builder);
EvaluatorPtr build_node(const ir::Calculate& calculate, Builder& builder);
EvaluatorPtr build_node(const ir::Convert& convert, Builder& builder);
EvaluatorPtr build_node(const ir::InstanceOf& test, Builder& builder);
EvaluatorPtr build_node(const ir::Cast& cast, Builder& builder);
// paths.cpp
EvaluatorPtr build_node(const ir::Step& step, Builder& builder);
EvaluatorPtr build_node(const ir::DocumentOrder& sort, Builder& builder);
// calls.cpp
EvaluatorPtr build_node(const ir::CallBuiltin& call, Builder& builder);
EvaluatorPtr build_node(const ir::CallFunction& call, Builder& builder);
EvaluatorPtr build_node(const ir::CallDynamic& call, Builder& builder);
EvaluatorPtr build_node(const ir::Lambda& lambda, Builder& builder);
// function_lookup.cpp
EvaluatorPtr build_node(const ir::FindFunction& find, Builder& builder);
// constructors.cpp
EvaluatorPtr build_node(const ir::NewNode& node, Builder& builder);
// templates.cpp
EvaluatorPtr build_node(const ir::NewGraph& graph, Builder& builder);
EvaluatorPtr build_node(const ir::AddStatement& statement, Builder& builder);

// scans.cpp
StagePtr build_stage(const ir::For& scan, Builder& builder);
StagePtr build_stage(const ir::Window& window, Builder& builder);
StagePtr build_stage(const ir::Values& values, Builder& builder);
// match.cpp, reach.cpp, sql_scan.cpp, remote_scan.cpp
StagePtr build_stage(const ir::Match& match, Builder& builder);
StagePtr build_stage(const ir::Reach& reach, Builder& builder);
StagePtr build_stage(const ir::SqlScan& scan, Builder& builder);
StagePtr build_stage(const ir::RemoteScan& scan, Builder& builder);
// joins.cpp
StagePtr build_stage(const ir::Join& join, Builder& builder);
StagePtr build_stage(const ir::HashJoin& join, Builder& builder);
StagePtr build_stage(const ir::Union& all, Builder& builder);
// filters.cpp
StagePtr build_stage(const ir::Let& let, Builder& builder);
StagePtr build_stage(const ir::Select& select, Builder& builder);
StagePtr build_stage(const ir::Ordinal& ordinal, Builder& builder);
StagePtr build_stage(const ir::Slice& slice, Builder& builder);
// sort.cpp, group.cpp
StagePtr build_stage(const ir::Sort& sort, Builder& builder);
StagePtr build_stage(const ir::Distinct& distinct, Builder& builder);
StagePtr build_stage(const ir::Group& group, Builder& builder);

}  // namespace xsparql::execution
