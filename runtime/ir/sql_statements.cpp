#include "runtime/ir/sql_statements.hpp"

#include <algorithm>

#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::ir {
namespace {

// Below this, reading a table costs less than finding out which of its rows are wanted.
constexpr std::uint64_t large_table = 50'000;

// Its place among the selected columns, if it is one of them.
std::optional<std::size_t> selected_place(const sql::Select& select, const sql::Expr& column) {
  for (std::size_t i = 0; i < select.columns.size() && !select.all_columns; ++i) {
    const sql::Expr& selected = select.columns[i];
    if (selected.kind == column.kind && selected.path == column.path) return i;
  }
  return std::nullopt;
}

// The key columns that are not selected already come last.
sql::Select without_join_conditions(const SqlScan& scan) {
  sql::Select whole = scan.select;
  whole.conditions.clear();
  const bool is_grouped = selection_of(whole) == Selection::aggregates;
  const std::vector<std::size_t>& joined = scan.join_conditions.value();
  for (std::size_t i = 0; i < scan.select.conditions.size(); ++i) {
    const sql::Expr& condition = scan.select.conditions[i];
    if (std::count(joined.begin(), joined.end(), i) != 0) {
      const sql::Expr& column = *as_join_condition(condition).value().column;
      if (!selected_place(scan.select, column)) whole.columns.push_back(column);
      if (is_grouped) whole.groups.push_back(column);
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

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

// Nothing if it reads no column, and so fits in with either kind.
std::optional<Selection> selection_in(std::span<const sql::Expr> exprs) {
  std::optional<Selection> all;
  for (const sql::Expr& expr : exprs) {
    std::optional<Selection> own = selection_in(expr.operands);
    const std::string name = ascii_lower(expr.function);
    if (expr.kind == sql::Expr::Kind::column) {
      own = Selection::rows;
    } else if (is_among(name, {"avg", "count", "max", "min", "sum"}) && expr.operands.size() <= 1) {
      own = own.value_or(Selection::rows) == Selection::rows ? Selection::aggregates
                                                             : Selection::unknown;
    } else if (!is_among(name,
                         {"", "abs", "coalesce", "concat", "length", "lower", "ltrim", "nullif",
                          "replace", "round", "rtrim", "substr", "trim", "upper"})) {
      own = Selection::unknown;
    }
    if (own) all = all.value_or(*own) == *own ? *own : Selection::unknown;
  }
  return all;
}

}  // namespace

Selection selection_of(const sql::Select& select) {
  return selection_in(select.columns).value_or(Selection::rows);
}

std::optional<JoinCondition> as_join_condition(const sql::Expr& condition) {
  using Kind = sql::Expr::Kind;
  if (condition.kind != Kind::comparison || condition.comparator == Comparator::not_equal)
    return {};
  const sql::Expr& left = condition.operands.front();
  const sql::Expr& right = condition.operands.back();
  if (left.kind == Kind::column && right.kind == Kind::parameter)
    return JoinCondition{&left, condition.comparator, right.parameter};
  if (left.kind == Kind::parameter && right.kind == Kind::column)
    return JoinCondition{&right, mirrored(condition.comparator), left.parameter};
  return {};
}

std::vector<JoinCondition> join_conditions_of(const SqlScan& scan) {
  std::vector<JoinCondition> conditions;
  for (const std::size_t index : scan.join_conditions.value_or(std::vector<std::size_t>()))
    conditions.push_back(as_join_condition(scan.select.conditions[index]).value());
  return conditions;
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
  if (!whole) return few;
  if (!is_join()) return 1;
  return whole->estimated_rows().value_or(large_table) < large_table ? 0 : few;
}

std::size_t SqlStatements::most_batched_keys() const {
  constexpr std::size_t rows_per_look_up = 16;
  constexpr std::size_t most_batches = 30;
  const bool is_indexed = std::any_of(keys.begin(), keys.end(), [&](const JoinKey& key) {
    return whole->columns()[key.column].is_indexed;
  });
  // With no index each batch is a scan, and compares each row with each of its keys. A range may
  // hold most of the rows, whatever the indexes.
  constexpr std::size_t most_scanning_keys = 20;
  if (!is_indexed) return most_scanning_keys;
  return std::min<std::uint64_t>(most_batches * batch_size(),
                                 whole->estimated_rows().value_or(large_table) / rows_per_look_up);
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
  std::size_t next_place = statements.direct->columns().size();
  for (const JoinCondition& condition : join_conditions_of(scan)) {
    const std::optional<std::size_t> selected = selected_place(scan.select, *condition.column);
    const std::size_t place = selected ? *selected : next_place++;
    const sql::ResultColumn& column = statements.whole->columns()[place];
    if (condition.is_equality() ? column.equality != sql::Equality::exact : !column.is_ordered) {
      return {
          .direct = std::move(statements.direct),
          .obstacle = fmt::format("only the database can compare the values of {}", column.name)};
    }
    (condition.is_equality() ? statements.keys : statements.bounds)
        .push_back({place, condition.comparator, condition.parameter});
  }
  statements.is_grouped =
      statements.is_join() && selection_of(scan.select) == Selection::aggregates;
  return statements;
}

std::unique_ptr<sql::Statement> prepare_batch(const SqlScan& scan, std::size_t key_count,
                                              std::span<const sql::TableRef> tables,
                                              Databases& databases) {
  using Kind = sql::Expr::Kind;
  std::vector<sql::Expr> choices(key_count, {.kind = Kind::conjunction});
  std::size_t parameter = scan.parameters.size();
  const std::vector<JoinCondition> conditions = join_conditions_of(scan);
  for (sql::Expr& choice : choices) {
    for (const JoinCondition& condition : conditions) {
      if (!condition.is_equality()) continue;
      choice.operands.push_back(
          {.kind = Kind::comparison,
           .operands = {*condition.column, {.kind = Kind::parameter, .parameter = parameter++}}});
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
  if (scan.forecast) inputs.merge(free_variables(*scan.forecast));
  if (!scan.join_conditions) return inputs;
  std::vector<bool> is_key(scan.parameters.size());
  for (const JoinCondition& condition : join_conditions_of(scan))
    is_key[condition.parameter] = true;
  for (std::size_t i = 0; i < is_key.size(); ++i) {
    if (!is_key[i]) inputs.merge(free_variables(scan.parameters[i]));
  }
  return inputs;
}

}  // namespace xsparql::ir
