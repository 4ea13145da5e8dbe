#pragma once

#include "compiler/lowering/sparql/pattern_context.hpp"

// Patterns that a SPARQL service evaluates.
namespace xsparql::lowering {

Solutions lower_service(const ast::ServicePattern& service, SourceSpan span,
                        PatternContext& context);
// A clause with an `endpoint`, which gets all of it.
Solutions lower_remote_clause(const ast::SparqlClause& clause, SourceSpan span,
                              PatternContext& context);

}  // namespace xsparql::lowering
