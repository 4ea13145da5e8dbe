#include "runtime/ir/sql_statements.hpp"

#include <algorithm>

#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::ir {
namespace {

// Below this, reading a table costs less than finding out which of its rows are wanted.
constexpr std::uint64_t large_table = 50'000;

// The key columns come last.
sql::Select without_join_conditions(const SqlScan& scan) {
  sql::Select whole = scan.select;
  whole.conditions.clear();
  const std::vector<std::size_t>& joined = scan.join_conditions.value();
  for (std::size_t i = 0; i < scan.select.conditions.size(); ++i) {
    const sql::Expr& condition = scan.select.conditions[i];
    if (std::count(joined.begin(), joined.end(), i) != 0) {
      whole.columns.push_back(*as_key_condition(condition).value().first);
    } else {
      whole.conditions.push_back(condition);
    }
  }
  return whole;
}

// Balanced, as a database limits the depth of an expression.
sql::Expr any_of(std::span<const sql::Expr> conditions) {
  if (conditions.size() == 1) return conditions.front();
  const std::size_t half = conditions.size() / 2;
  return {.kind = sql::Expr::Kind::disjunction,
          .operands = {any_of(conditions.first(half)), any_of(conditions.subspan(half))}};
}

}  // namespace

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

std::size_t SqlStatements::direct_budget() const {
  constexpr std::size_t few = 3;
  if (keys.empty()) return 1;
  return whole->estimated_rows().value_or(large_table) < large_table ? 0 : few;
}

bool SqlStatements::prefers_batches(std::size_t key_count) const {
  constexpr std::size_t rows_per_look_up = 16;
  constexpr std::size_t most_batches = 30;
  const bool is_indexed = std::any_of(keys.begin(), keys.end(), [&](const JoinKey& key) {
    return whole->columns()[key.column].is_indexed;
  });
  // With no index each batch is a scan, and compares each row with each of its keys.
  constexpr std::size_t most_unindexed_keys = 20;
  if (!is_indexed) return key_count <= most_unindexed_keys;
  return key_count <= most_batches * batch_size() &&
         key_count * rows_per_look_up < whole->estimated_rows().value_or(large_table);
}

// SQL Server takes 2,100 parameters.
std::size_t SqlStatements::batch_size() const {
  return std::max<std::size_t>(1000 / keys.size(), 1);
}

SqlStatements prepare_statements(const SqlScan& scan, std::span<const sql::TableRef> tables,
                                 Databases& databases) {
  SqlStatements statements{.direct = databases.prepare(scan.select, tables)};
  if (!scan.join_conditions) return statements;
  statements.whole = databases.prepare(without_join_conditions(scan), tables);
  const std::size_t width = statements.direct->columns().size();
  for (const std::size_t condition : *scan.join_conditions) {
    const std::size_t parameter =
        as_key_condition(scan.select.conditions[condition]).value().second;
    statements.keys.push_back({width + statements.keys.size(), parameter});
    const sql::ResultColumn& column = statements.whole->columns()[statements.keys.back().column];
    if (column.equality == sql::Equality::exact) continue;
    statements.obstacle =
        fmt::format("only the database knows when two values of {} are equal", column.name);
    statements.whole = nullptr;
    break;
  }
  return statements;
}

std::unique_ptr<sql::Statement> prepare_batch(const SqlScan& scan, std::size_t key_count,
                                              std::span<const sql::TableRef> tables,
                                              Databases& databases) {
  using Kind = sql::Expr::Kind;
  std::vector<sql::Expr> choices(key_count, {.kind = Kind::conjunction});
  std::size_t parameter = scan.parameters.size();
  for (sql::Expr& choice : choices) {
    for (const std::size_t condition : scan.join_conditions.value()) {
      const sql::Expr& column = *as_key_condition(scan.select.conditions[condition]).value().first;
      choice.operands.push_back(
          {.kind = Kind::comparison,
           .operands = {column, {.kind = Kind::parameter, .parameter = parameter++}}});
    }
  }
  sql::Select batch = without_join_conditions(scan);
  batch.conditions.push_back(any_of(choices));
  return databases.prepare(batch, tables);
}

Variables steady_inputs(const SqlScan& scan) {
  Variables inputs;
  for (const SqlScan::Table& table : scan.tables) {
    inputs.merge(free_variables(table.name));
    inputs.merge(free_variables(table.alias));
  }
  if (!scan.join_conditions) return inputs;
  if (scan.forecast) inputs.merge(free_variables(*scan.forecast));
  std::vector<bool> is_key(scan.parameters.size());
  for (const std::size_t condition : *scan.join_conditions) {
    is_key[as_key_condition(scan.select.conditions[condition]).value().second] = true;
  }
  for (std::size_t i = 0; i < is_key.size(); ++i) {
    if (!is_key[i]) inputs.merge(free_variables(scan.parameters[i]));
  }
  return inputs;
}

}  // namespace xsparql::ir
