#pragma once

#include "compiler/syntax/ast/expressions.hpp"
#include "compiler/syntax/ast/update.hpp"

namespace xsparql::ast {

// `declare namespace p = "uri";` or SPARQL's `prefix p: <uri>`, whose prefix may be empty.
struct NamespaceDeclaration {
  std::string prefix;
  std::string uri;
  bool sparql_style = false;
};

// A declaration that sets one property of the module to a word or a string.
struct Setting {
  enum class Property : std::uint8_t {
    boundary_space,   // "preserve" or "strip"
    construction,     // "preserve" or "strip"
    ordering,         // "ordered" or "unordered"
    empty_order,      // "greatest" or "least"
    copy_namespaces,  // Such as "preserve,no-inherit".
    default_collation,
    default_element_namespace,
    default_function_namespace,
    base_uri,
    sparql_base,
  };
  Property property;
  std::string value;
};

struct DecimalFormatDeclaration {
  std::optional<Name> name;
  std::vector<std::pair<std::string, std::string>> properties;
};

struct Import {
  bool is_schema = false;
  std::optional<std::string> prefix;
  std::string uri;
  std::vector<std::string> locations;
};

struct VariableDeclaration {
  std::vector<Modifier> modifiers;
  Binding variable;
  bool external = false;
  std::optional<Expr> value;
};

struct ContextItemDeclaration {
  std::optional<ItemType> type;
  bool external = false;
  std::optional<Expr> value;
};

struct FunctionDeclaration {
  Name name;
  FunctionExpr function;
};

struct OptionDeclaration {
  Name name;
  std::string value;
};

// The operations of an update are declarations too, as prefixes may change between them.
struct Declaration {
  SourceSpan span;
  std::variant<NamespaceDeclaration, Setting, DecimalFormatDeclaration, Import, VariableDeclaration,
               ContextItemDeclaration, FunctionDeclaration, OptionDeclaration, UpdateOperation>
      form;
};

struct ModuleHeader {
  SourceSpan span;
  std::string prefix;
  std::string uri;
};

struct Module {
  std::optional<ModuleHeader> library;
  std::vector<Declaration> declarations;
  std::optional<Expr> body;  // None in a library module and in an update.
};

}  // namespace xsparql::ast
