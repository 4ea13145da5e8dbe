#pragma once

#include "compiler/syntax/ast/terms.hpp"
#include "runtime/model/operators.hpp"

// SPARQL 1.1 and AnQL.
namespace xsparql::ast {

// An operator or built-in function. The name is the keyword in lower case ("strlen", "sameterm",
// "beforeany"), or one of || && ! = != < <= > >= + - * / "unary+" "unary-" "in" "not in".
// Any bare name with arguments parses as one; lowering knows which exist. `⪯` becomes "<=".
struct BuiltinCall {
  std::string name;
  std::vector<SparqlExpr> arguments;
};

struct IriCall {
  Term function;
  std::vector<SparqlExpr> arguments;
  bool distinct = false;
};

// count, sum, min, max, avg, sample, group_concat, oplus, otimes or meet.
struct Aggregate {
  std::string name;
  std::optional<SparqlExpr> argument;  // None for count(*).
  bool distinct = false;
  std::optional<std::string> separator;
};

struct Exists {
  Pattern pattern;
  bool negated = false;
};

// An Annotation here is a constant such as `[2008,2012]` or `{[1,2],[4,5]}`.
struct SparqlExprNode {
  std::variant<Term, Annotation, BuiltinCall, IriCall, Aggregate, Exists> form;
};

// `?v`, `expr` or `(expr as ?v)`. A plain variable is an expression with no alias.
struct Projection {
  SparqlExpr value;
  std::optional<Name> alias;
};

struct OrderCondition {
  Projection key;
  Direction direction = Direction::ascending;
};

struct InlineData {
  SourceSpan span;
  std::vector<Name> variables;
  std::vector<std::vector<std::optional<Term>>> rows;  // None is UNDEF. All have the full width.
};

struct SolutionModifiers {
  std::vector<Projection> group_by;
  std::vector<SparqlExpr> having;
  std::vector<OrderCondition> order_by;
  std::optional<std::uint64_t> limit;
  std::uint64_t offset = 0;
  std::optional<InlineData> values;
};

// The part of a query, a sub-select or a `for` clause that gives solutions.
struct Select {
  SourceSpan span;
  bool distinct = false;
  bool reduced = false;
  std::optional<std::vector<Projection>> projection;  // None for `*`, and for forms with no list.
  Pattern where;                                      // A Group; empty if DESCRIBE has none.
  SolutionModifiers modifiers;
};

// `{ ... }`. Statements that follow one another are one BasicPattern.
struct Group {
  std::vector<Pattern> elements;
};
struct BasicPattern {
  std::vector<Statement> statements;
};
struct OptionalPattern {
  Pattern pattern;
};
struct MinusPattern {
  Pattern pattern;
};
struct UnionPattern {
  std::vector<Pattern> branches;
};
struct GraphPattern {
  Term graph;
  Pattern pattern;
};
struct ServicePattern {
  Term endpoint;
  Pattern pattern;
  bool silent = false;
};
struct FilterPattern {
  SparqlExpr condition;
};
struct BindPattern {
  SparqlExpr value;
  Name variable;
  bool may_rebind = false;  // AnQL's ASSIGN.
};
// AnQL's GROUPBY, ORDERBY and LIMIT inside a group. Each applies to what precedes it.
struct GroupByPattern {
  std::vector<Name> keys;
  std::vector<Projection> aggregates;
};
struct OrderByPattern {
  std::vector<OrderCondition> conditions;
};
struct LimitPattern {
  std::uint64_t limit = 0;
};

// A sub-select is the only element of its Group.
struct PatternNode {
  std::variant<Group, BasicPattern, OptionalPattern, MinusPattern, UnionPattern, GraphPattern,
               ServicePattern, FilterPattern, BindPattern, InlineData, Select, GroupByPattern,
               OrderByPattern, LimitPattern>
      form;
};

// FROM or USING.
struct DatasetClause {
  Term source;
  bool named = false;
};

// A `for` clause over a graph pattern, and the core of every query form.
struct SparqlClause {
  std::vector<DatasetClause> dataset;
  std::optional<Term> endpoint;
  Select select;
};

// A stand-alone query. `construct where` has its pattern copied into the template.
struct Query {
  enum class Form : std::uint8_t { select, ask, construct, describe };
  Form form;
  SparqlClause clause;
  Template construct;
  std::vector<Term> described;  // Empty for `describe *`.
};

}  // namespace xsparql::ast
