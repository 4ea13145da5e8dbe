#pragma once

#include "runtime/ir/operators.hpp"

namespace xsparql::ir {

// The statements that a SqlScan may send. The executor and `explain` both get them here.
struct SqlStatements {
  struct JoinKey {
    std::size_t column;  // Of `whole`.
    std::size_t parameter;
  };

  // With all the conditions, for one tuple.
  std::unique_ptr<sql::Statement> direct;
  // Without the join conditions, for every tuple. Null unless a hash join gives the same rows.
  std::unique_ptr<sql::Statement> whole;
  std::vector<JoinKey> keys;
  // Why there is no `whole` although the optimizer asked for one.
  std::string obstacle;

  // How many tuples get a statement of their own before `whole` is sent.
  std::size_t direct_budget() const;
};

SqlStatements prepare_statements(const SqlScan& scan, std::span<const sql::TableRef> tables,
                                 Databases& databases);

// The tables, unless a name is computed.
std::optional<std::vector<sql::TableRef>> constant_tables(const SqlScan& scan);

// If a condition is `column = parameter`, in either order, those two.
std::optional<std::pair<const sql::Expr*, std::size_t>> as_key_condition(
    const sql::Expr& condition);

}  // namespace xsparql::ir
