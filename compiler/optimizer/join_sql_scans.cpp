#include <algorithm>

#include "compiler/optimizer/effects.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"
#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::optimizer {
namespace {

using SqlKind = sql::Expr::Kind;

void collect_parts(sql::Expr& expr, SqlKind kind, std::vector<sql::Expr*>& found) {
  if (expr.kind == kind) found.push_back(&expr);
  for (sql::Expr& operand : expr.operands) collect_parts(operand, kind, found);
}

std::vector<sql::Expr*> parts_of(sql::Select& select, SqlKind kind) {
  std::vector<sql::Expr*> found;
  for (auto* exprs : {&select.columns, &select.conditions}) {
    for (sql::Expr& expr : *exprs) collect_parts(expr, kind, found);
  }
  return found;
}

// Gives each table an alias of its own, numbered from `first`, and names each column by it.
bool qualify(ir::SqlScan& scan, std::size_t first, Databases& databases) {
  const std::vector<sql::Expr*> columns = parts_of(scan.select, SqlKind::column);
  std::vector<sql::Expr> copies;
  copies.reserve(columns.size());
  for (const sql::Expr* column : columns) copies.push_back(*column);
  const auto facts = scan.select.distinct ? std::nullopt : find_facts(scan, copies, databases);
  if (!facts) return false;
  const auto alias = [&](std::size_t table) { return fmt::format("t{}", first + table); };
  for (std::size_t i = 0; i < columns.size(); ++i)
    columns[i]->path = {alias((*facts)[i].table), (*facts)[i].name};
  for (std::size_t i = 0; i < scan.tables.size(); ++i) {
    scan.tables[i].alias =
        ir::Expr(scan.tables[i].name.span(), ir::Constant{Item::string(alias(i))});
  }
  return true;
}

// One clause for the two, if the inner one depends on the outer by equal columns alone.
std::optional<ir::SqlScan> join(ir::SqlScan outer, ir::SqlScan inner, Databases& databases) {
  if (!qualify(outer, 1, databases) || !qualify(inner, 1 + outer.tables.size(), databases))
    return std::nullopt;
  std::move(inner.tables.begin(), inner.tables.end(), std::back_inserter(outer.tables));
  bool is_linked = false;
  for (sql::Expr& condition : inner.select.conditions) {
    const auto key = ir::as_join_condition(condition);
    if (!key || !key->is_equality()) continue;
    const auto column = column_read_by(inner.parameters[key->parameter], outer);
    if (!column) continue;
    std::vector<sql::Expr> pair{*key->column, outer.select.columns[*column]};
    const auto facts = find_facts(outer, pair, databases);
    if (!facts || facts->front().type == Type::none || facts->front().type != facts->back().type)
      return std::nullopt;
    condition.operands = std::move(pair);
    is_linked = true;
  }
  for (sql::Expr* value : parts_of(inner.select, SqlKind::parameter)) {
    ir::Expr& parameter = inner.parameters[value->parameter];
    if (!parameter.is<ir::Constant>()) return std::nullopt;
    value->parameter = outer.parameters.size();
    outer.parameters.push_back(std::move(parameter));
  }
  if (!is_linked) return std::nullopt;
  std::move(inner.select.columns.begin(), inner.select.columns.end(),
            std::back_inserter(outer.select.columns));
  std::move(inner.select.conditions.begin(), inner.select.conditions.end(),
            std::back_inserter(outer.select.conditions));
  outer.columns.insert(outer.columns.end(), inner.columns.begin(), inner.columns.end());
  return outer;
}

void join_last_scans(ir::Plan& plan, Databases& databases) {
  while (plan.size() >= 2 && plan.back().is<ir::SqlScan>() &&
         plan[plan.size() - 2].is<ir::SqlScan>()) {
    ir::SqlScan& outer = *plan[plan.size() - 2].as<ir::SqlScan>();
    std::optional<ir::SqlScan> both = join(outer, *plan.back().as<ir::SqlScan>(), databases);
    if (!both) return;
    outer = std::move(*both);
    plan.pop_back();
  }
}

}  // namespace

// Two SQL clauses on one database become one statement where only the number of their tuples
// counts. Elsewhere the nesting gives an order, which a join in the database would lose.
void join_sql_scans(ir::Program& program, Databases& databases) {
  ir::edit_exprs(program, [&](ir::Expr& expr) {
    auto* measure = expr.as<ir::Measure>();
    auto* loop = measure != nullptr && measure->kind <= ir::Measure::Kind::count
                     ? measure->input.as<ir::Loop>()
                     : nullptr;
    if (loop != nullptr && is_harmless(loop->result)) join_last_scans(loop->plan, databases);
  });
}

}  // namespace xsparql::optimizer
