#include "runtime/ir/operators.hpp"

// Out of line, so that the variants' copying and destruction are compiled once.
namespace xsparql::ir {

template <class Node>
Box<Node>::Box(const Box& other)
    : span_(other.span_), node_(std::make_unique<Node>(*other.node_)) {}

template <class Node>
Box<Node>::Box(Box&& other) noexcept = default;

template <class Node>
Box<Node>& Box<Node>::operator=(Box other) noexcept {
  span_ = other.span_;
  node_.swap(other.node_);
  return *this;
}

template <class Node>
Box<Node>::~Box() = default;

template class Box<ExprNode>;
template class Box<OperatorNode>;

}  // namespace xsparql::ir
