#pragma once

#include <optional>
#include <string>
#include <tuple>

#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/ir/box.hpp"

// The forms of expressions. There is no focus: `.`, position() and last() are variables.
namespace xsparql::ir {

using Statics = std::shared_ptr<const StaticContext>;

struct Constant {
  Sequence value;
};

struct Read {
  Variable variable;
};

// Evaluates Program::globals[index] on first use.
struct ReadGlobal {
  std::size_t index;
};

struct Concat {
  std::vector<Expr> operands;
  auto parts() { return std::tie(operands); }
};

// The first operand that is not empty.
struct Coalesce {
  std::vector<Expr> operands;
  auto parts() { return std::tie(operands); }
};

// Both ends are xs:integer?.
struct Range {
  Expr first;
  Expr last;
  auto parts() { return std::tie(first, last); }
};

struct If {
  Expr condition;
  Expr then;
  Expr otherwise;
  auto parts() { return std::tie(condition, then, otherwise); }
};

// Over effective boolean values, from the left, until the answer is known.
struct Logical {
  enum class Kind : std::uint8_t { all, any, none };
  Kind kind;
  std::vector<Expr> operands;
  // As in SPARQL, an empty operand is unknown, and so is a result that depends on one.
  bool three_valued = false;
  auto parts() { return std::tie(operands); }
};

struct Compare {
  enum class Kind : std::uint8_t {
    value,       // `eq`
    general,     // `=`
    same_term,   // Both are the same term.
    compatible,  // Both are the same term, or one is unbound.
  };
  Kind kind;
  Comparator comparator = Comparator::equal;
  Expr left;
  Expr right;
  Statics statics;
  auto parts() { return std::tie(left, right); }
};

struct Calculate {
  Arithmetic operation;
  Expr left;
  Expr right;
  auto parts() { return std::tie(left, right); }
};

// For each node of the input, the nodes on an axis, nearest first.
struct Step {
  Expr input;
  Axis axis;
  NodeTest test;
  // The input is the context item, which matters to an error's code.
  bool from_focus = false;
  // The name also selects that column's cell in a SQL row.
  bool selects_cells = false;
  auto parts() { return std::tie(input); }
};

// Sorts nodes and drops repeats. A sequence with no node passes.
struct DocumentOrder {
  Expr input;
  auto parts() { return std::tie(input); }
};

// The result for each tuple of the plan. FLWOR, predicates, `!`, quantifiers and EXISTS are loops.
struct Loop {
  Plan plan;
  Expr result;
  auto parts() { return std::tie(plan, result); }
};

// What can be had from a sequence without holding it.
struct Measure {
  enum class Kind : std::uint8_t { exists, count, first, sum, average, least, greatest };
  Kind kind;
  Expr input;
  auto parts() { return std::tie(input); }
};

// Keeps the input's value for as long as the variables that it reads keep theirs.
struct Once {
  Expr input;
  auto parts() { return std::tie(input); }
};

// The function conversion rules, or with `exact` only the check.
struct Convert {
  Expr input;
  SequenceType type;
  Role role;
  TermReading reading = TermReading::value;
  bool exact = false;
  auto parts() { return std::tie(input); }
};

struct InstanceOf {
  Expr input;
  SequenceType type;
  auto parts() { return std::tie(input); }
};

struct Cast {
  Expr input;
  Type type;
  bool allows_empty = false;
  bool only_tests = false;  // `castable as`
  Statics statics;
  auto parts() { return std::tie(input); }
};

// The arguments of both have been converted.
struct CallBuiltin {
  const Builtin* function;
  std::vector<Expr> arguments;
  Statics statics;
  auto parts() { return std::tie(arguments); }
};

struct CallFunction {
  std::size_t index;  // In Program::functions.
  std::vector<Expr> arguments;
  auto parts() { return std::tie(arguments); }
};

// With an argument missing, it gives a function of those that are.
struct CallDynamic {
  Expr function;
  std::vector<std::optional<Expr>> arguments;
  auto parts() { return std::tie(function, arguments); }
};

// A declared function or, as an expression, a closure. Its result is converted when it returns.
struct Lambda {
  Name name;
  std::shared_ptr<const Signature> signature;
  std::vector<Variable> parameters;
  Expr body;
  auto parts() { return std::tie(parameters, body); }
};

// fn:function-lookup.
struct FindFunction {
  Expr name;
  Expr arity;
  std::vector<Expr> focus;  // Item, position and size.
  std::vector<std::size_t> visible_functions;
  Statics statics;
  auto parts() { return std::tie(name, arity, focus); }
};

struct Try {
  struct Catch {
    std::vector<NodeTest> codes;
    Expr handler;
    auto parts() { return std::tie(handler); }
  };
  // The members of `error`, which is an array, are named in this order.
  static constexpr std::array<std::string_view, 7> error_parts{
      "code", "description", "value", "module", "line-number", "column-number", "additional"};

  Expr body;
  Variable error;
  std::vector<Catch> catches;
  auto parts() { return std::tie(body, error, catches); }
};

// Any node constructor. Each part of the content is one enclosed expression, or literal text.
struct NewNode {
  NodeKind kind;
  std::optional<Expr> name;  // A valid xs:QName.
  std::vector<Expr> content;
  // Those declared on an element and on the direct constructors around it.
  Namespaces namespaces;
  // It is written directly in its parent, so the rules for copied nodes do not apply.
  bool is_nested = false;
  Statics statics;
  auto parts() { return std::tie(name, content); }
};

// The graph of all the statements, graphs and Turtle strings that the content gives.
struct NewGraph {
  Expr content;
  Statics statics;
  auto parts() { return std::tie(content); }
};

// Adds a statement to the NewGraph around it for each valid combination of its terms' items.
struct AddStatement {
  Expr subject;
  Expr predicate;
  Expr object;
  std::optional<Expr> graph;       // Empty is the default graph.
  std::optional<Expr> annotation;  // Empty drops the statement.
  auto parts() { return std::tie(subject, predicate, object, graph, annotation); }
};

struct ExprNode {
  std::variant<Constant, Read, ReadGlobal, Concat, Coalesce, Range, If, Logical, Compare, Calculate,
               Step, DocumentOrder, Loop, Measure, Once, Convert, InstanceOf, Cast, CallBuiltin,
               CallFunction, CallDynamic, Lambda, FindFunction, Try, NewNode, NewGraph,
               AddStatement>
      form;
};

}  // namespace xsparql::ir
