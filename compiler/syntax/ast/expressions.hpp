#pragma once

#include "compiler/syntax/ast/clauses.hpp"

// XQuery expressions. An empty `{}` is an empty SequenceExpr, `ordered {e}` and `unordered {e}`
// are `(e)`, and `a => f(b)` is `f(a, b)`.
namespace xsparql::ast {

struct Literal {
  enum class Kind : std::uint8_t { string, integer, decimal, floating };
  Kind kind;
  std::string text;
};

struct VariableRef {
  Name name;
};

struct ContextItem {};

// `a, b`, and anything in round brackets, even one item: `(a/b)[1]` is not `a/b[1]`.
struct SequenceExpr {
  std::vector<Expr> items;
};

enum class Connective : std::uint8_t {
  logical_or,
  logical_and,
  concatenate,
  range,
  node_union,
  node_intersect,
  node_except,
  same_node,
  precedes,
  follows,
  simple_map,
  path,  // `a//b` is `a/descendant-or-self::node()/b`, grouped to the left.
};

struct BinaryExpr {
  Connective connective;
  Expr left;
  Expr right;
};

struct ComparisonExpr {
  Comparator comparator;
  bool general = false;  // `=` rather than `eq`.
  Expr left;
  Expr right;
};

struct ArithmeticExpr {
  Arithmetic operation;
  Expr left;
  Expr right;
};

struct UnaryExpr {
  bool negate = false;
  Expr operand;
};

// The type of a cast is an AtomicType that occurs once or optionally.
struct TypeExpr {
  enum class Operation : std::uint8_t { instance_of, treat, castable, cast };
  Operation operation;
  Expr operand;
  SequenceType type;
};

// A leading `/`.
struct RootExpr {};

// Abbreviations are spelt out. An ItemType here is a KindTest.
struct StepExpr {
  Axis axis;
  std::variant<NameTest, ItemType> test;
  std::vector<Expr> predicates;
};

struct FilterExpr {
  Expr input;
  Expr predicate;
};

// `e?k`. A name as key is a string Literal.
struct LookupExpr {
  Expr input;               // ContextItem for the unary form.
  std::optional<Expr> key;  // None for `?*`.
};

using Arguments = std::vector<std::optional<Expr>>;  // None is the placeholder `?`.

struct CallExpr {
  Name function;
  Arguments arguments;
};

struct DynamicCallExpr {
  Expr function;
  Arguments arguments;
};

struct FunctionRef {
  Name function;
  std::uint64_t arity = 0;  // Saturates.
};

struct FunctionExpr {
  std::vector<Modifier> modifiers;
  std::vector<Binding> parameters;
  std::optional<SequenceType> result;
  std::optional<Expr> body;  // None if it is declared `external`.
};

struct IfExpr {
  Expr condition;
  Expr then;
  Expr otherwise;
};

// A template with no clause before it is a FLWOR with no clauses.
struct FlworExpr {
  std::vector<Clause> clauses;
  std::variant<Expr, Template> result;
};

struct QuantifiedExpr {
  bool every = false;
  std::vector<ForClause> bindings;
  Expr condition;
};

struct SwitchCase {
  std::vector<Expr> values;
  Expr result;
};

struct SwitchExpr {
  Expr operand;
  std::vector<SwitchCase> cases;
  Expr otherwise;
};

struct TypeswitchCase {
  std::optional<Name> variable;
  std::vector<SequenceType> types;  // Empty for `default`, which is the last case.
  Expr result;
};

struct TypeswitchExpr {
  Expr operand;
  std::vector<TypeswitchCase> cases;
};

struct CatchClause {
  std::vector<NameTest> codes;
  Expr result;
};

struct TryExpr {
  Expr body;
  std::vector<CatchClause> catches;
};

struct MapExpr {
  std::vector<std::pair<Expr, Expr>> entries;
};

// `[a, b]` has one expression for each member; `array { e }` has one, and a member for each item.
struct ArrayExpr {
  bool curly = false;
  std::vector<Expr> members;
};

// ``[text `{e}` text]``
struct StringConstructor {
  std::vector<Text> parts;
};

// Namespace declarations are among the attributes. White space written in a value is normalised.
struct DirectAttribute {
  Name name;
  std::vector<Text> value;
};

// One whole run of characters, references and CDATA sections.
struct DirectText {
  std::string text;
  bool is_boundary_space = false;  // Only white space, all of it written as such.
};

struct DirectElement {
  Name name;
  std::vector<DirectAttribute> attributes;
  std::vector<std::variant<DirectText, Expr>> content;
  // It stands right in another one's content, with no braces around it.
  bool is_nested = false;
};

// Every computed constructor, and direct comments and processing instructions.
struct NodeConstructor {
  NodeKind kind;
  std::variant<std::monostate, Name, Expr> name;
  Expr content;
};

struct ExtensionExpr {
  std::vector<Name> pragmas;
  std::optional<Expr> body;
};

struct ValidateExpr {
  Expr operand;
};

struct ExprNode {
  std::variant<Literal, VariableRef, ContextItem, SequenceExpr, BinaryExpr, ComparisonExpr,
               ArithmeticExpr, UnaryExpr, TypeExpr, RootExpr, StepExpr, FilterExpr, LookupExpr,
               CallExpr, DynamicCallExpr, FunctionRef, FunctionExpr, IfExpr, FlworExpr,
               QuantifiedExpr, SwitchExpr, TypeswitchExpr, TryExpr, MapExpr, ArrayExpr,
               StringConstructor, DirectElement, NodeConstructor, ExtensionExpr, ValidateExpr,
               Query>
      form;
};

}  // namespace xsparql::ast
