#include "compiler/lowering/sparql/remote.hpp"
#include "compiler/lowering/sparql/select.hpp"
#include "compiler/lowering/sparql/slips.hpp"
#include "compiler/lowering/templates.hpp"
#include "compiler/lowering/terms.hpp"

// SPARQL clauses and stand-alone queries.
namespace xsparql::lowering {
namespace {

ir::Expr lower_source(const ast::Term& source, Lowerer& lowerer) {
  if (const auto* variable = source.as<ast::TermVariable>())
    return lowerer.read_variable(variable->name);
  // It stays as it is written: a relative path may mean a file in the working directory.
  if (const auto* reference = source.as<ast::IriRef>())
    return lowerer.lower(reference->iri, source.span());
  return lower_term(source, TermPlace::pattern, lowerer);
}

// Makes the clause's dataset the active one, if it has a `from`.
ir::Variable lower_dataset(const std::vector<ast::DatasetClause>& clauses, SourceSpan span,
                           ir::Plan& plan, Lowerer& lowerer) {
  std::optional<ir::Variable>& active = lowerer.here().dataset;
  if (clauses.empty())
    return active ? *active
                  : lowerer.add_let(plan, "dataset", lowerer.call("op:default-dataset", span));
  std::vector<ir::Expr> defaults;
  std::vector<ir::Expr> named;
  for (const ast::DatasetClause& clause : clauses)
    (clause.named ? named : defaults).push_back(lower_source(clause.source, lowerer));
  span = clauses.front().source.span();
  span.end = clauses.back().source.span().end;
  active = lowerer.add_let(
      plan, "dataset",
      lowerer.call("op:dataset", span, concat(span, std::move(defaults)),
                   concat(span, std::move(named)), text(span, lowerer.module().source_base)));
  return *active;
}

Selection lower_selection(const ast::SparqlClause& clause, SelectRole role, SourceSpan span,
                          ir::Plan& plan, Lowerer& lowerer) {
  const bool is_remote = clause.endpoint || !lowerer.settings().endpoint.empty();
  // A remote clause reads no dataset here.
  PatternContext context(
      span, lowerer, plan,
      is_remote ? ir::Variable() : lower_dataset(clause.dataset, span, plan, lowerer));
  Selection selection = is_remote ? Selection{lower_remote_clause(clause, span, context)}
                                  : lower_select(clause.select, role, context);
  if (!is_remote && lowerer.module().dialect == syntax::Dialect::xsparql)
    look_for_pattern_slips(clause.select, lowerer);
  ir::Plan whole = context.take_choices();
  append(whole, std::move(selection.solutions.plan));
  add_join(plan, span, std::move(whole));
  return selection;
}

void declare(const Selection& selection, SourceSpan span, ir::Plan& plan, Lowerer& lowerer) {
  using Kind = analysis::Scope::Kind;
  for (const Binding& binding : selection.solutions.bindings) {
    // Listing an outer variable does not rebind it, but one that was unbound may be bound now.
    ir::Variable variable = binding.variable;
    if (const analysis::Scope::Entry* outer = lowerer.scope().find(binding.name)) {
      variable = lowerer.add_let(plan, binding.name.display(),
                                 coalesce(read(span, outer->variable), read(span, variable)));
    }
    if (lowerer.statics().compat) {
      const ir::Shape shape = lowerer.program().info(variable).shape;
      variable = lowerer.add_let(plan, binding.name.display(),
                                 lowerer.call("op:as-text", span, read(span, variable)));
      lowerer.program().info(variable).shape = shape;
    }
    lowerer.scope().declare({binding.name, variable, Kind::solution, binding.is_annotation});
  }
  for (const Name name : selection.unlisted)
    lowerer.scope().declare({.name = name, .kind = Kind::unlisted});
}

ir::Expr solution_rows(const Selection& selection, ir::Plan plan, SourceSpan span,
                       Lowerer& lowerer) {
  std::vector<ir::Expr> values;
  for (const Binding& binding : selection.solutions.bindings) {
    lowerer.program().columns.push_back(binding.name.display());
    values.push_back(read(span, binding.variable));
  }
  lowerer.program().result = ir::ResultKind::solutions;
  return loop(span, std::move(plan), lowerer.call("op:array", span, std::move(values)));
}

ir::Expr description(const ast::Query& query, const Selection& selection, ir::Plan plan,
                     SourceSpan span, Lowerer& lowerer) {
  std::vector<ir::Expr> written;
  std::vector<ir::Expr> found;
  for (const ast::Term& term : query.described) {
    if (const auto* variable = term.as<ast::TermVariable>()) {
      found.push_back(lowerer.find_variable(variable->name).value_or(nothing(span)));
    } else {
      written.push_back(lower_term(term, TermPlace::pattern, lowerer));
    }
  }
  for (const Binding& binding : selection.solutions.bindings) {
    if (query.described.empty()) found.push_back(read(span, binding.variable));
  }
  written.push_back(loop(span, std::move(plan), concat(span, std::move(found))));
  if (query.clause.endpoint || !lowerer.settings().endpoint.empty()) {
    throw Error("", "DESCRIBE cannot be sent to an endpoint")
        .at(span)
        .hint("use CONSTRUCT with the pattern that you want");
  }
  ir::Plan outer;
  const ir::Variable dataset = lower_dataset(query.clause.dataset, span, outer, lowerer);
  return loop(
      span, std::move(outer),
      lowerer.call("op:describe", span, read(span, dataset), concat(span, std::move(written))));
}

}  // namespace

void lower_sparql_clause(const ast::SparqlClause& clause, SourceSpan span, ir::Plan& plan,
                         Lowerer& lowerer) {
  warn_of_constant_keys(clause.select, lowerer);
  declare(lower_selection(clause, SelectRole::clause, span, plan, lowerer), span, plan, lowerer);
}

ir::Expr lower_form(const ast::Query& query, SourceSpan span, Lowerer& lowerer) {
  using Form = ast::Query::Form;
  const analysis::Scope::Block block(lowerer.scope());
  const Override dataset(lowerer.here().dataset, lowerer.here().dataset);
  const std::optional<ast::Expr>& body = lowerer.module().syntax.body;
  const bool is_program = body && body->as<ast::Query>() == &query;
  if (query.form == Form::select && !is_program) {
    throw Error("XPST0003", "`select` must be the whole program")
        .at(span)
        .hint("use `for` with the same variables");
  }

  ir::Plan plan;
  const SelectRole role = query.form == Form::select ? SelectRole::query : SelectRole::clause;
  const Selection selection = lower_selection(query.clause, role, span, plan, lowerer);
  if (query.form == Form::select) return solution_rows(selection, std::move(plan), span, lowerer);
  if (query.form == Form::ask) {
    if (is_program) lowerer.program().result = ir::ResultKind::boolean;
    return has_tuple(span, std::move(plan));
  }
  declare(selection, span, plan, lowerer);
  if (query.form == Form::describe) {
    lowerer.here().dataset.reset();
    return description(query, selection, std::move(plan), span, lowerer);
  }
  return lower_graph_per_solution(query.construct, {.allows_unknown_variables = true},
                                  std::move(plan), lowerer);
}

}  // namespace xsparql::lowering
