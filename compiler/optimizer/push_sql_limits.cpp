#include <algorithm>
#include <limits>

#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"

namespace xsparql::optimizer {
namespace {

// The database's order must be exactly ours: numbers, no NULLs, and no ties for it to break.
// Failing that, it can still leave out the rows that the first key alone puts behind the limit.
bool push_order(const ir::Sort& sort, ir::SqlScan& scan, Databases& databases) {
  sql::Select& select = scan.select;
  const auto facts = find_facts(scan, select.columns, databases);
  if (!facts) return false;
  bool is_exact = scan.tables.size() == 1;
  for (const ir::Sort::Key& key : sort.keys) {
    const std::optional<std::size_t> column = column_read_by(key.value, scan);
    if (!column || !(*facts)[*column].is_number()) break;
    select.order.emplace_back(select.columns[*column], key.direction);
    is_exact = is_exact && !(*facts)[*column].is_nullable;
    if (is_exact && (*facts)[*column].is_unique) return true;
  }
  select.keeps_ties = !select.order.empty() && !select.distinct;
  select.order.erase(select.order.begin() + (select.keeps_ties ? 1 : 0), select.order.end());
  return select.keeps_ties;
}

void push_limit(ir::Plan& plan, Databases& databases) {
  const auto next = [&](auto from) {
    return std::find_if(from, plan.end(), [](const ir::Operator& op) { return !op.is<ir::Let>(); });
  };
  auto op = next(plan.begin());
  auto* scan = op == plan.end() ? nullptr : op->as<ir::SqlScan>();
  // The rows of a hash join are for all keys, and each key has a limit of its own.
  if (scan == nullptr || scan->statement ||
      (scan->join_conditions && !scan->join_conditions->empty()))
    return;
  op = next(op + 1);
  const auto* sort = op == plan.end() ? nullptr : op->as<ir::Sort>();
  if (sort != nullptr) op = next(op + 1);
  const auto* slice = op == plan.end() ? nullptr : op->as<ir::Slice>();
  if (slice == nullptr || !slice->limit || slice->offset != 0 || *slice->limit == 0 ||
      *slice->limit > std::numeric_limits<std::int32_t>::max())
    return;
  if (sort == nullptr || push_order(*sort, *scan, databases)) scan->select.limit = slice->limit;
}

}  // namespace

// A database need send only the first rows of a clause that is cut short.
void push_sql_limits(ir::Program& program, Databases& databases) {
  ir::edit_plans(program, [&](ir::Plan& plan) { push_limit(plan, databases); });
}

}  // namespace xsparql::optimizer
