#pragma once

#include "compiler/syntax/ast/sparql.hpp"
#include "compiler/syntax/ast/sql.hpp"
#include "compiler/syntax/ast/types.hpp"

// FLWOR clauses. A clause that binds several variables is split into one for each.
namespace xsparql::ast {

struct Binding {
  Name name;
  std::optional<SequenceType> type;
};

struct ForClause {
  Binding variable;
  std::optional<Name> position;
  bool allowing_empty = false;
  Expr input;
};

struct LetClause {
  Binding variable;
  Expr value;
};

struct WindowCondition {
  std::optional<Name> current;
  std::optional<Name> position;
  std::optional<Name> previous;
  std::optional<Name> next;
  Expr when;
};

struct WindowClause {
  bool sliding = false;
  Binding variable;
  Expr input;
  WindowCondition start;
  std::optional<WindowCondition> end;
  bool only_end = false;
};

struct WhereClause {
  Expr condition;
};

struct GroupingKey {
  Binding variable;
  std::optional<Expr> value;
  std::optional<std::string> collation;
};

struct GroupByClause {
  std::vector<GroupingKey> keys;
};

struct OrderKey {
  Expr value;
  Direction direction = Direction::ascending;
  std::optional<bool> empty_greatest;
  std::optional<std::string> collation;
};

struct OrderByClause {
  std::vector<OrderKey> keys;
};

struct CountClause {
  Name variable;
};

struct Clause {
  SourceSpan span;
  std::variant<ForClause, LetClause, WindowClause, WhereClause, GroupByClause, OrderByClause,
               CountClause, SparqlClause, SqlClause>
      form;
};

}  // namespace xsparql::ast
