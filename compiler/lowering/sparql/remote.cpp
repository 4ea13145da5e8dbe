#include "compiler/lowering/sparql/remote.hpp"

#include <ranges>

#include "compiler/lowering/sparql/query_text.hpp"

namespace xsparql::lowering {
namespace {

ir::Expr service_address(const ast::Term& endpoint, PatternContext& context) {
  const auto* variable = endpoint.as<ast::TermVariable>();
  if (variable == nullptr || context.find_outer(variable->name))
    return context.terms_of(endpoint, TermRole::resource);
  const Name name = context.lowerer().variable_name(variable->name);
  for (const auto& group : std::views::reverse(context.preceding())) {
    if (const Binding* binding = group->find(name)) return read(endpoint.span(), binding->variable);
  }
  throw Error("XPST0008", "nothing before this binds ?{} to a service's address", name.local())
      .at(endpoint.span());
}

// Completes a scan that has its address.
Solutions remote_solutions(ir::RemoteScan scan, const ast::SparqlClause& clause, SourceSpan span,
                           PatternContext& context) {
  Lowerer& lowerer = context.lowerer();
  Solutions solutions;
  QueryText query = write_query(clause, context);
  scan.query = std::move(query.text);
  scan.outer_order = std::move(query.outer_order);
  scan.batch = write_batch_query(clause, context);
  for (const auto& [name, remote_name] : query.variables) {
    solutions.bindings.push_back(new_binding(name, false, lowerer));
    scan.names.push_back(remote_name);
    scan.variables.push_back(solutions.bindings.back().variable);
  }
  solutions.plan.emplace_back(span, std::move(scan));
  return solutions;
}

}  // namespace

Solutions lower_service(const ast::ServicePattern& service, SourceSpan span,
                        PatternContext& context) {
  const ast::SparqlClause clause{.select = {.span = span, .where = service.pattern}};
  ir::Expr address = service_address(service.endpoint, context);
  return remote_solutions({.endpoint = std::move(address),
                           .query = nothing(span),
                           .silent = service.silent,
                           .is_joined = true},
                          clause, span, context);
}

Solutions lower_remote_clause(const ast::SparqlClause& clause, SourceSpan span,
                              PatternContext& context) {
  Lowerer& lowerer = context.lowerer();
  ir::Expr address = clause.endpoint ? service_address(*clause.endpoint, context)
                                     : text(span, lowerer.settings().endpoint);
  return remote_solutions({std::move(address), nothing(span)}, clause, span, context);
}

}  // namespace xsparql::lowering
