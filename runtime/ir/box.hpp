#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

#include "runtime/model/source.hpp"

namespace xsparql::ir {

// A node of the IR and its place, with value semantics: a copy is deep.
// `Node` holds a variant, `form`. Each form lists its children, and the variables that it defines,
// in parts(), in the order in which they are evaluated.
template <class Node>
class Box {
 public:
  template <class Form>
  Box(SourceSpan span, Form form) : span_(span), node_(new Node{std::move(form)}) {}
  Box(const Box& other);
  Box(Box&& other) noexcept;
  // By value, so that a node can be replaced by one of its own children.
  Box& operator=(Box other) noexcept;
  ~Box();

  SourceSpan span() const { return span_; }

  template <class Form>
  Form* as() {
    return std::get_if<Form>(&node_->form);
  }
  template <class Form>
  const Form* as() const {
    return std::get_if<Form>(&node_->form);
  }
  template <class... Forms>
  bool is() const {
    return (std::holds_alternative<Forms>(node_->form) || ...);
  }
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) {
    return std::visit(std::forward<Visitor>(visitor), node_->form);
  }
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), std::as_const(node_->form));
  }

 private:
  SourceSpan span_;
  std::unique_ptr<Node> node_;
};

// An expression gives a sequence of items.
using Expr = Box<struct ExprNode>;
// An operator turns a stream of tuples into another.
using Operator = Box<struct OperatorNode>;
// A plan starts from one tuple, which holds the variables in scope, and passes it through its
// operators in turn.
using Plan = std::vector<Operator>;

// Each variable is defined in one place, so no name can hide or capture another.
enum class Variable : std::uint32_t {};

}  // namespace xsparql::ir
