#pragma once

#include <vector>

#include "runtime/model/term.hpp"

namespace xsparql {

class RdfSyntax;

// A constructed graph that a program keeps as a value. It may hold a statement twice, and
// statements of named graphs.
class GraphValue final : public Printable, public QuadSink {
 public:
  explicit GraphValue(RdfSyntax& syntax) : syntax_(syntax) {}

  // Only until it is shared.
  void add(const Quad& quad) override;

  void replay(QuadSink& sink) const;
  // Its Turtle.
  std::string text() const override;
  Item item() const { return Item::of_object(Type::graph, *this); }

 private:
  struct Statement {
    Item subject;
    Item predicate;
    Item object;
    Item graph;
    Item annotation;
  };

  RdfSyntax& syntax_;
  std::vector<Statement> statements_;
};

}  // namespace xsparql
