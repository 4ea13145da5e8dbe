#include <algorithm>
#include <limits>

#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"

namespace xsparql::optimizer {
namespace {

using SqlOrder = std::vector<std::pair<sql::Expr, Direction>>;

// The database's order must be exactly ours: numbers, no NULLs, and no ties for it to break.
std::optional<SqlOrder> as_sql_order(const ir::Sort& sort, const ir::SqlScan& scan,
                                     Databases& databases) {
  const auto facts =
      scan.tables.size() == 1 ? find_facts(scan, scan.select.columns, databases) : std::nullopt;
  if (!facts) return std::nullopt;
  SqlOrder order;
  for (const ir::Sort::Key& key : sort.keys) {
    const std::optional<std::size_t> column = column_read_by(key.value, scan);
    if (!column || !(*facts)[*column].is_number() || (*facts)[*column].is_nullable) break;
    order.emplace_back(scan.select.columns[*column], key.direction);
    if ((*facts)[*column].is_unique) return order;
  }
  return std::nullopt;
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
  if (slice == nullptr || !slice->limit || slice->offset != 0 ||
      *slice->limit > std::numeric_limits<std::int32_t>::max())
    return;
  std::optional<SqlOrder> order =
      sort == nullptr ? SqlOrder() : as_sql_order(*sort, *scan, databases);
  if (!order) return;
  scan->select.order = std::move(*order);
  scan->select.limit = slice->limit;
}

}  // namespace

// A database need send only the first rows of a clause that is cut short.
void push_sql_limits(ir::Program& program, Databases& databases) {
  ir::edit_plans(program, [&](ir::Plan& plan) { push_limit(plan, databases); });
}

}  // namespace xsparql::optimizer
