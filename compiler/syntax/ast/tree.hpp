#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

#include "runtime/model/source.hpp"

// The AST says what was written: names keep their prefixes, and no rule that needs a scope has
// been checked. Escapes and character references are decoded.
namespace xsparql::ast {

// An immutable node and its place. `Node` holds a variant, `form`.
// Copies share the node, so a subject written once for several triples is one node.
template <class Node>
class Tree {
 public:
  template <class Form>
  Tree(SourceSpan span, Form form)
      : span_(span), node_(std::make_shared<const Node>(Node{std::move(form)})) {}

  SourceSpan span() const { return span_; }
  const Node* identity() const { return node_.get(); }

  template <class Form>
  const Form* as() const {
    return std::get_if<Form>(&node_->form);
  }
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), node_->form);
  }

 private:
  SourceSpan span_;
  std::shared_ptr<const Node> node_;
};

using Expr = Tree<struct ExprNode>;
using ItemType = Tree<struct ItemTypeNode>;
using Term = Tree<struct TermNode>;
using PropertyPath = Tree<struct PropertyPathNode>;
using SparqlExpr = Tree<struct SparqlExprNode>;
using Pattern = Tree<struct PatternNode>;
using SqlExpr = Tree<struct SqlExprNode>;

// `local`, `prefix:local` or `Q{uri}local`. A variable's span includes its `$` or `?`.
struct Name {
  SourceSpan span;
  std::string prefix;
  std::string local;
  std::optional<std::string> uri;
};

// Text that is either written out or computed by `{expr}`.
using Text = std::variant<std::string, Expr>;

}  // namespace xsparql::ast
