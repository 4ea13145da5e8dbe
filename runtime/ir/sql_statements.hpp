#pragma once

#include "runtime/ir/traversal.hpp"

namespace xsparql::ir {

// The statements that a SqlScan may send. The executor and `explain` both get them here.
struct SqlStatements {
  struct JoinKey {
    std::size_t column;  // Of `whole`.
    Comparator comparator;
    std::size_t parameter;
  };

  // With all the conditions, for one tuple.
  std::unique_ptr<sql::Statement> direct;
  // Without the join conditions, for every tuple. Null unless a join here gives the same rows.
  std::unique_ptr<sql::Statement> whole;
  std::vector<JoinKey> keys;    // The equalities.
  std::vector<JoinKey> bounds;  // The inequalities.
  // `whole` has one row of aggregates for each key, and none for a key that no row has.
  bool is_grouped = false;
  // Why there is no `whole` although the optimizer asked for one.
  std::string obstacle;

  bool is_join() const { return !keys.empty() || !bounds.empty(); }
  // How many tuples get a statement of their own before the keys are looked at together.
  std::size_t direct_budget() const;
  // For so many keys it is cheaper to ask, in batches, than to read the whole table.
  std::size_t most_batched_keys() const;
  // How many keys one statement asks for.
  std::size_t batch_size() const;
};

SqlStatements prepare_statements(const SqlScan& scan, std::span<const sql::TableRef> tables,
                                 Databases& databases);

// `whole`, but only for the keys in its parameters, which follow those of the scan.
std::unique_ptr<sql::Statement> prepare_batch(const SqlScan& scan, std::size_t key_count,
                                              std::span<const sql::TableRef> tables,
                                              Databases& databases);

// The variables that decide the tables, and the rows of a statement without its join conditions.
Variables steady_inputs(const SqlScan& scan);

// The tables, unless a name is computed.
std::optional<std::vector<sql::TableRef>> constant_tables(const SqlScan& scan);

// `column comparator parameter`, in either order, with any comparator but `!=`.
struct JoinCondition {
  const sql::Expr* column;
  Comparator comparator;
  std::size_t parameter;

  bool is_equality() const { return comparator == Comparator::equal; }
};
std::optional<JoinCondition> as_join_condition(const sql::Expr& condition);
std::vector<JoinCondition> join_conditions_of(const SqlScan& scan);

// What the columns of a SELECT are computed from.
enum class Selection : std::uint8_t {
  rows,        // Each row by itself.
  aggregates,  // All the rows together.
  unknown,
};
Selection selection_of(const sql::Select& select);

}  // namespace xsparql::ir
