#include "runtime/ir/sql_statements.hpp"

#include <algorithm>

#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::ir {

std::optional<std::pair<const sql::Expr*, std::size_t>> as_key_condition(
    const sql::Expr& condition) {
  using Kind = sql::Expr::Kind;
  if (condition.kind != Kind::comparison || condition.comparator != Comparator::equal) return {};
  const sql::Expr* column = &condition.operands.front();
  const sql::Expr* value = &condition.operands.back();
  if (value->kind == Kind::column) std::swap(column, value);
  if (column->kind != Kind::column || value->kind != Kind::parameter) return {};
  return std::pair(column, value->parameter);
}

std::optional<std::vector<sql::TableRef>> constant_tables(const SqlScan& scan) {
  std::vector<sql::TableRef> tables;
  for (const SqlScan::Table& table : scan.tables) {
    const auto* name = table.name.as<Constant>();
    const auto* alias = table.alias.as<Constant>();
    if (name == nullptr || alias == nullptr) return std::nullopt;
    tables.push_back(
        {table.name.span(), string_of(name->value.first()), string_of(alias->value.first())});
  }
  return tables;
}

// Nothing tells how many tuples will come, so spend on them about what the scan would cost: at
// worst that doubles the best choice.
std::size_t SqlStatements::direct_budget() const {
  constexpr std::size_t rows_per_lookup = 4000;
  constexpr std::size_t most_lookups = 40;
  constexpr std::size_t most_scans = 3;
  if (keys.empty()) return 1;
  const bool is_indexed = std::any_of(keys.begin(), keys.end(), [&](const auto& key) {
    return whole->columns()[key.column].is_indexed;
  });
  const std::optional<std::uint64_t> rows = whole->estimated_rows();
  if (!rows) return most_scans;
  return std::min<std::size_t>(*rows / rows_per_lookup, is_indexed ? most_lookups : most_scans);
}

SqlStatements prepare_statements(const SqlScan& scan, std::span<const sql::TableRef> tables,
                                 Databases& databases) {
  SqlStatements statements{.direct = databases.prepare(scan.select, tables)};
  if (!scan.join_conditions) return statements;

  sql::Select whole = scan.select;
  whole.conditions.clear();
  const std::size_t width = statements.direct->columns().size();
  for (std::size_t i = 0; i < scan.select.conditions.size(); ++i) {
    const sql::Expr& condition = scan.select.conditions[i];
    const auto key = as_key_condition(condition);
    if (key && std::count(scan.join_conditions->begin(), scan.join_conditions->end(), i) != 0) {
      statements.keys.push_back({width + statements.keys.size(), key->second});
      whole.columns.push_back(*key->first);
    } else {
      whole.conditions.push_back(condition);
    }
  }
  statements.whole = databases.prepare(whole, tables);
  for (const SqlStatements::JoinKey& key : statements.keys) {
    const sql::ResultColumn& column = statements.whole->columns()[key.column];
    if (column.equality == sql::Equality::exact) continue;
    statements.obstacle =
        fmt::format("only the database knows when two values of {} are equal", column.name);
    statements.whole = nullptr;
    break;
  }
  return statements;
}

}  // namespace xsparql::ir
