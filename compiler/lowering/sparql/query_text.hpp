#pragma once

#include "compiler/lowering/sparql/pattern_context.hpp"

namespace xsparql::lowering {

// A standard SELECT query, to be sent to another server.
struct QueryText {
  // Gives the query. Outer values go into it as escaped terms, so text stays text.
  ir::Expr text;
  // The variables of its answer, and what the query calls each.
  std::vector<std::pair<Name, std::string>> variables;
  // As in ir::RemoteScan.
  std::optional<std::string> outer_order;
};

QueryText write_query(const ast::SparqlClause& clause, PatternContext& context);

// The same query for many outer tuples at once. An outer value in a triple that every solution must
// match becomes a variable, since joining with it is then the same as substituting it. Nothing if
// the query limits or groups its solutions.
std::optional<ir::RemoteScan::Batch> write_batch_query(const ast::SparqlClause& clause,
                                                       PatternContext& context);

}  // namespace xsparql::lowering
