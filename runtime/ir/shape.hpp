#pragma once

#include "runtime/ir/box.hpp"
#include "runtime/model/sequence_type.hpp"

namespace xsparql::ir {

struct Program;

// What is known of a value before the run. The default shape says nothing.
struct Shape {
  enum class Order : std::uint8_t {
    unknown,
    sorted,    // Nodes in document order, none twice.
    disjoint,  // Sorted, and none below another.
  };

  // Each item has this type or one derived from it. Type::none is any item, and Type::stored_term
  // is any term.
  Type type = Type::none;
  Occurrence occurrence = Occurrence::any;
  Order order = Order::unknown;

  static Shape of(const SequenceType& declared);
  static Shape one(Type type) { return {type, Occurrence::one}; }

  bool may_be_empty() const {
    return occurrence != Occurrence::one && occurrence != Occurrence::some;
  }
  bool is_at_most_one() const { return occurrence <= Occurrence::optional; }
  bool is_disjoint() const { return is_at_most_one() || order == Order::disjoint; }
  bool is_sorted() const { return is_at_most_one() || order != Order::unknown; }
  // Whether every such value has the type, with no need to convert or check it.
  bool satisfies(const SequenceType& wanted) const;
};

Shape shape_of(const Expr& expr, const Program& program);

}  // namespace xsparql::ir
