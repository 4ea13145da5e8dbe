#pragma once

#include <cstdint>
#include <vector>

#include "compiler/syntax/ast/tree.hpp"
#include "runtime/model/operators.hpp"

// The SQL `for` clause.
namespace xsparql::ast {

// `age`, `crew.age` or `port.crew.age`, split at the dots. Double quotes around a part are removed.
struct SqlColumn {
  std::vector<std::string> path;
};

// A number, a string, `$v` or `{e}`: always sent as a parameter.
struct SqlValue {
  Expr value;
};

struct SqlCall {
  std::string function;
  std::vector<SqlExpr> arguments;
  bool distinct = false;
  bool star = false;  // count(*)
};

struct SqlComparison {
  Comparator comparator;
  SqlExpr left;
  SqlExpr right;
};

struct SqlNullTest {
  SqlExpr operand;
  bool negated = false;
};

struct SqlLogical {
  enum class Connective : std::uint8_t { conjunction, disjunction, negation };
  Connective connective;
  std::vector<SqlExpr> operands;
};

struct SqlExprNode {
  std::variant<SqlColumn, SqlValue, SqlCall, SqlComparison, SqlNullTest, SqlLogical> form;
};

struct SqlSelection {
  SqlExpr value;
  Name variable;  // With no `as`, the column as it was written: `crew.name`.
};

// `crew`, `port.crew c`, `$t`, `$s.$t $alias`. A part written in double quotes keeps them.
struct SqlTable {
  SourceSpan span;
  std::vector<Text> path;
  std::optional<Text> alias;
};

// With neither columns nor a row variable, the selection is `*`.
struct SqlClause {
  bool distinct = false;
  std::vector<SqlSelection> columns;
  std::optional<Name> row;
  std::vector<SqlTable> tables;
  std::optional<Expr> statement;  // sqlQuery(e), in place of tables.
  std::optional<SqlExpr> condition;
};

}  // namespace xsparql::ast
