#include "compiler/optimizer/row_identity.hpp"

#include <map>
#include <ranges>

#include "runtime/ir/paths.hpp"

namespace xsparql::optimizer {
namespace {

// Whether its value depends only on what the nodes of its operands hold.
bool sees_only_content(const ir::Expr& expr) {
  if (const auto* convert = expr.as<ir::Convert>()) return is_atomic(convert->type.item.type);
  if (const auto* measure = expr.as<ir::Measure>())
    return measure->kind != ir::Measure::Kind::first;
  return expr.is<ir::Compare, ir::Calculate, ir::Cast, ir::NewNode>() ||
         ir::is_call_of(expr, {"fn:string", "fn:data"});
}

// The variable from which a path starts.
const ir::Read* start_of_path(const ir::Expr& path) {
  if (const auto* step = path.as<ir::Step>()) return start_of_path(step->input);
  if (const auto* sort = path.as<ir::DocumentOrder>()) return start_of_path(sort->input);
  if (ir::is_call_of(path, {"xsparql:value"}))
    return start_of_path(path.as<ir::CallBuiltin>()->arguments.front());
  return path.as<ir::Read>();
}

const ir::Expr& innermost_result(const ir::Expr& expr) {
  const auto* loop = expr.as<ir::Loop>();
  return loop == nullptr ? expr : innermost_result(loop->result);
}

}  // namespace

ir::Variables find_rows_without_identity(const ir::Program& program) {
  ir::Variables rows;
  std::vector<const ir::Let*> lets;
  std::map<ir::Variable, int> other_reads;
  const auto excuse = [&](const ir::Expr& operand) {
    if (const ir::Read* read = start_of_path(innermost_result(operand)))
      --other_reads[read->variable];
  };
  const auto count = [&](const ir::Expr& expr) {
    if (const auto* read = expr.as<ir::Read>()) ++other_reads[read->variable];
    if (sees_only_content(expr))
      ir::for_each_part(expr, {.expr = excuse, .plan = [](const ir::Plan&) {}});
  };
  const auto collect = [&](const ir::Operator& op) {
    const auto* scan = op.as<ir::SqlScan>();
    if (scan != nullptr && scan->row) rows.insert(*scan->row);
    if (const auto* let = op.as<ir::Let>()) lets.push_back(let);
  };
  ir::for_each_node(program, {.expr = count, .op = collect});
  for (const ir::Let* let : std::views::reverse(lets)) {
    if (other_reads[let->variable] == 0 && start_of_path(let->value) != nullptr) excuse(let->value);
  }
  std::erase_if(rows, [&](ir::Variable row) { return other_reads[row] != 0; });
  return rows;
}

}  // namespace xsparql::optimizer
