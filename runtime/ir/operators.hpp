#pragma once

#include "runtime/ir/expressions.hpp"
#include "runtime/sources/sql_query.hpp"

// The forms of operators. A tuple is the values of the variables defined so far, and an unbound
// variable holds the empty sequence. Every operator but Sort keeps the order of its input.
namespace xsparql::ir {

// Scans: each gives any number of tuples for each that it is given.

struct For {
  Expr input;
  Variable item;
  std::optional<Variable> position;
  bool allowing_empty = false;
  auto parts() { return std::tie(input, item, position); }
};

struct Window {
  struct Edge {
    std::optional<Variable> current;
    std::optional<Variable> position;
    std::optional<Variable> previous;
    std::optional<Variable> next;
    Expr when;
    auto parts() { return std::tie(current, position, previous, next, when); }
  };
  Expr input;
  Edge start;
  std::optional<Edge> end;
  Variable items;
  bool sliding = false;
  bool only_end = false;
  auto parts() { return std::tie(input, start, end, items); }
};

struct Values {
  std::vector<Variable> variables;
  std::vector<std::vector<Item>> rows;
  auto parts() { return std::tie(variables); }
};

// A place for one term in a graph pattern.
struct TermColumn {
  // If given, the term must be one of these. A term written in the pattern is a constant here.
  std::optional<Expr> required;
  bool free_if_empty = false;
  Variable variable;
  auto parts() { return std::tie(required, variable); }
};

constexpr std::uint32_t changed_triples = 0xFFFFFFFF;

// A basic graph pattern. The executor orders its triples, as it alone knows the counts.
struct Match {
  struct Pattern {
    std::array<std::size_t, 3> columns;
    std::optional<Variable> annotation;
    // In a rule: it matches in the dataset's graph `changed_triples`, and not in the active one.
    bool reads_changes = false;
    auto parts() { return std::tie(annotation); }
  };
  Expr dataset;
  std::vector<TermColumn> columns;
  std::vector<Pattern> patterns;
  // The same for the patterns of one SPARQL clause, within which solutions have no order.
  std::uint32_t clause = 0;
  auto parts() { return std::tie(dataset, columns, patterns); }
};

// The distinct pairs of terms that a repeated property path connects.
struct Reach {
  // One repetition: given `from`, the plan finds each `to`.
  struct Hop {
    Variable from;
    Plan plan;
    Expr to;
    std::optional<Expr> annotation;
    auto parts() { return std::tie(from, plan, to, annotation); }
  };
  Expr dataset;
  TermColumn subject;
  TermColumn object;
  Hop forward;
  Hop backward;
  // ⊗ along a route, and ⊕ across routes.
  std::optional<Variable> annotation;
  bool reflexive = false;
  bool transitive = false;
  // An end was written as a term, which then reaches itself even if the graph lacks it.
  bool anchored = false;
  auto parts() { return std::tie(dataset, subject, object, forward, backward, annotation); }
};

struct SqlScan {
  struct Table {
    Expr name;
    Expr alias;  // Empty if there is none.
    auto parts() { return std::tie(name, alias); }
  };
  std::vector<Table> tables;
  std::optional<Expr> statement;  // The program's own SQL, in place of tables and select.
  std::string database;           // Of that statement; empty for the default one.
  std::vector<Expr> parameters;
  sql::Select select;
  std::vector<Variable> columns;
  std::optional<Variable> row;
  // The conditions such as `column = parameter` whose parameters change while all else stays the
  // same. If it is set, even to none, the table may be read once without them and joined here.
  std::optional<std::vector<std::size_t>> join_conditions;
  // The parameters that are likely to come, each tuple's as an array, so that they can be sent in
  // batches.
  std::optional<Expr> forecast;
  auto parts() { return std::tie(tables, statement, parameters, forecast, columns, row); }
};

// A SELECT sent to a SPARQL service.
struct RemoteScan {
  // The same question for many tuples at once: the query, followed by VALUES for these variables
  // and for `row_variable`, which tells whose answer a solution is.
  struct Batch {
    static constexpr std::string_view row_variable = "_row";
    Expr query;
    std::vector<std::string> names;
    std::vector<Expr> keys;        // The terms that each variable may have.
    std::optional<Expr> forecast;  // As for SqlScan. Without it nothing is batched.
    // The one key is a whole query. A batch is a union of these, and `query` only what follows it.
    bool is_union = false;
    auto parts() { return std::tie(query, keys, forecast); }
  };
  Expr endpoint;
  Expr query;
  std::optional<Batch> batch;
  // If the query can stand as a sub-select: the ORDER BY, if any, that restores its order outside.
  std::optional<std::string> outer_order;
  std::vector<std::string> names;  // In the answer, of each variable.
  std::vector<Variable> variables;
  bool silent = false;
  // It is a SERVICE, whose solutions join with those before it.
  bool is_joined = false;
  auto parts() { return std::tie(endpoint, query, batch, variables); }
};

// Joins.

// The dependent join: it runs `right` anew for each tuple.
struct Join {
  enum class Kind : std::uint8_t { inner, left };
  Kind kind = Kind::inner;
  Plan right;
  // A left join gives the tuple alone unless there is a match; if this is set, one that passes it.
  std::optional<Expr> settles;
  auto parts() { return std::tie(right, settles); }
};

// Gives those tuples of `build` for which every key may hold, in their order. The table is built
// for the second probe, and kept for as long as the variables that `build` reads keep their values.
//
// It only narrows the search: the comparisons stay behind it as Selects. So a key that fails, or a
// pair that cannot be compared, just passes, and raises its error where the plain plan would.
struct HashJoin {
  // `build comparator probe`. All but an equality use a sorted side in place of a hash table.
  struct Key {
    std::optional<Compare::Kind> kind;  // None for SPARQL's operators.
    Comparator comparator = Comparator::equal;
    Expr build;
    Expr probe;
    const Collation* collation = nullptr;
    auto parts() { return std::tie(build, probe); }
  };
  // With this, it gives one tuple: how many tuples of `build` pass the one key's comparison.
  struct Tally {
    Expr condition;
    Variable count;
    auto parts() { return std::tie(condition, count); }
  };
  Plan build;
  std::vector<Key> keys;
  std::optional<Tally> tally;
  auto parts() { return std::tie(build, keys, tally); }

  static bool is_sorted(const Key& key) { return !key.kind || key.comparator != Comparator::equal; }
};

struct Union {
  struct Branch {
    Plan plan;
    std::vector<Expr> values;  // One for each variable.
    auto parts() { return std::tie(plan, values); }
  };
  std::vector<Branch> branches;
  std::vector<Variable> variables;
  auto parts() { return std::tie(branches, variables); }
};

// One tuple at a time.

struct Let {
  Expr value;
  Variable variable;
  auto parts() { return std::tie(value, variable); }
};

struct Select {
  Expr condition;
  auto parts() { return std::tie(condition); }
};

// Over the whole stream of their plan.

// Counts the tuples from 1.
struct Ordinal {
  Variable variable;
  auto parts() { return std::tie(variable); }
};

struct Slice {
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
};

// Whose rules compare the keys: XQuery's for values, or SPARQL's for terms.
enum class KeyRules : std::uint8_t { values, terms };

// Stable.
struct Sort {
  struct Key {
    Expr value;
    Direction direction = Direction::ascending;
    bool empty_greatest = false;
    const Collation* collation = nullptr;
    auto parts() { return std::tie(value); }
  };
  KeyRules rules;
  std::vector<Key> keys;
  // Only so many tuples are wanted.
  std::optional<std::uint64_t> limit;
  auto parts() { return std::tie(keys); }
};

// Keeps the first tuple for each combination of terms.
struct Distinct {
  std::vector<Expr> keys;
  auto parts() { return std::tie(keys); }
};

// One tuple for each group, in order of first appearance. With no keys there is always one.
// The variables defined before it in its plan are gone after it.
struct Group {
  struct Key {
    Expr value;
    Variable variable;
    const Collation* collation = nullptr;
    auto parts() { return std::tie(value, variable); }
  };
  struct Aggregate {
    const AggregateFunction* function = nullptr;  // Null concatenates the values.
    Expr value;
    // If there are any, only the first tuple of a group for each combination of these terms counts.
    std::vector<Expr> distinct;
    std::string separator;
    Variable variable;
    auto parts() { return std::tie(value, distinct, variable); }
  };
  KeyRules rules;
  std::vector<Key> keys;
  std::vector<Aggregate> aggregates;
  auto parts() { return std::tie(keys, aggregates); }
};

struct OperatorNode {
  std::variant<For, Window, Values, Match, Reach, SqlScan, RemoteScan, Join, HashJoin, Union, Let,
               Select, Ordinal, Slice, Sort, Distinct, Group>
      form;
};

// Whether what it does to one tuple depends on the others.
inline bool sees_whole_stream(const Operator& op) {
  return op.is<Ordinal, Slice, Sort, Distinct, Group>();
}
inline bool multiplies(const Operator& op) {
  return !op.is<Let, Select>() && !sees_whole_stream(op);
}

}  // namespace xsparql::ir
