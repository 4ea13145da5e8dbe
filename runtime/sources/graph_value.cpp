#include "runtime/sources/graph_value.hpp"

#include "runtime/sources/rdf_syntax.hpp"

namespace xsparql {

void GraphValue::add(const Quad& quad) {
  statements_.push_back({term_item(quad.subject), term_item(quad.predicate), term_item(quad.object),
                         term_item(quad.graph), quad.annotation});
}

void GraphValue::replay(QuadSink& sink) const {
  for (const Statement& statement : statements_) {
    sink.add({view_of(statement.subject), view_of(statement.predicate), view_of(statement.object),
              view_of(statement.graph), statement.annotation});
  }
}

std::string GraphValue::text() const { return syntax_.write_turtle(*this); }

}  // namespace xsparql
