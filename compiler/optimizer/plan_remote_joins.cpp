#include <algorithm>

#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

// Takes the key from `local compatible remote`, if every tuple binds the local variable.
void add_key(const Comparison& comparison, const ir::Variables& later, ir::RemoteScan& scan,
             const ir::Program& program) {
  const auto* local = comparison.left->as<ir::Read>();
  const auto* remote = comparison.right->as<ir::Read>();
  if (local == nullptr || remote == nullptr || later.contains(local->variable) ||
      program.info(local->variable).shape.may_be_empty())
    return;
  const auto column = std::find(scan.variables.begin(), scan.variables.end(), remote->variable);
  if (column == scan.variables.end() || !scan.batch) return;
  const std::string& name = scan.names[static_cast<std::size_t>(column - scan.variables.begin())];
  if (std::count(scan.batch->names.begin(), scan.batch->names.end(), name) != 0) return;
  scan.batch->names.push_back(name);
  scan.batch->keys.push_back(*comparison.left);
}

}  // namespace

// A SERVICE is told the terms with which its solutions must join, so that it need not send the
// rest.
void plan_remote_joins(ir::Program& program) {
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (auto op = plan.begin(); op != plan.end(); ++op) {
      auto* scan = op->as<ir::RemoteScan>();
      if (scan == nullptr || !scan->is_joined || scan->silent) continue;
      const ir::Variables own = ir::bound_variables(*op);
      for (auto next = op + 1; next != plan.end() && next->is<ir::Select>(); ++next) {
        const std::optional<Comparison> comparison = as_comparison(*next);
        if (comparison && comparison->kind == ir::Compare::Kind::compatible)
          add_key(*comparison, own, *scan, program);
      }
    }
  });
}

}  // namespace xsparql::optimizer
