#include "compiler/lowering/sparql/slips.hpp"

#include <algorithm>

#include "compiler/lowering/sparql/operands.hpp"
#include "compiler/lowering/terms.hpp"

namespace xsparql::lowering {
namespace {

// What the parts of a clause bind and read. It ignores SPARQL's scopes, so it errs on the quiet
// side.
class ClauseSurvey {
 public:
  std::vector<const ast::Name*> bound;
  std::vector<const ast::Name*> used;
  std::optional<SourceSpan> first_triples;
  bool has_service = false;
  // An expression may differ between solutions, whatever its variables are.
  bool may_vary = false;

  template <class Node>
  void add(const ast::Tree<Node>& tree) {
    const Override at(span_, tree.span());
    tree.visit([&](const auto& form) { add(form); });
  }

  void add(const ast::Select& select) {
    if (select.projection) add_all(*select.projection);
    add(select.where);
    for (const ast::Projection& key : select.modifiers.group_by) bind(key.alias);
    for (const ast::OrderCondition& condition : select.modifiers.order_by)
      bind(condition.key.alias);
    if (select.modifiers.values) add(*select.modifiers.values);
  }

 private:
  template <class T>
  void add_all(const std::vector<T>& parts) {
    for (const T& part : parts) add(part);
  }
  void bind(const std::optional<ast::Name>& name) {
    if (name) bound.push_back(&*name);
  }
  void bind(const ast::Term& term) {
    if (const auto* variable = term.as<ast::TermVariable>()) bound.push_back(&variable->name);
  }

  void add(const ast::Projection& projection) {
    add(projection.value);
    bind(projection.alias);
  }
  void add(const ast::Term& term) {
    if (const auto* variable = term.as<ast::TermVariable>()) used.push_back(&variable->name);
  }
  void add(const ast::Annotation&) { may_vary = true; }
  void add(const ast::BuiltinCall& call) {
    may_vary =
        may_vary || call.name == "rand" || call.name == "bnode" || call.name.ends_with("uuid");
    add_all(call.arguments);
  }
  void add(const ast::IriCall& call) { add_all(call.arguments); }
  void add(const ast::Aggregate& aggregate) {
    may_vary = true;
    if (aggregate.argument) add(*aggregate.argument);
  }
  void add(const ast::Exists& test) {
    may_vary = true;
    add(test.pattern);
  }

  void add(const ast::BasicPattern& pattern) {
    if (!first_triples && !pattern.statements.empty()) first_triples = span_;
    for (const ast::Statement& statement : pattern.statements) {
      if (const ast::Name* name =
              statement.annotation ? as_variable(*statement.annotation) : nullptr) {
        bound.push_back(name);
      }
      for (const ast::Triple& triple : statement.triples) {
        bind(triple.subject);
        if (const auto* predicate = std::get_if<ast::Term>(&triple.predicate)) bind(*predicate);
        bind(triple.object);
      }
    }
  }
  void add(const ast::Group& group) { add_all(group.elements); }
  void add(const ast::OptionalPattern& optional) { add(optional.pattern); }
  void add(const ast::MinusPattern& minus) { add(minus.pattern); }
  void add(const ast::UnionPattern& all) { add_all(all.branches); }
  void add(const ast::GraphPattern& graph) {
    bind(graph.graph);
    add(graph.pattern);
  }
  void add(const ast::ServicePattern&) { has_service = true; }
  void add(const ast::FilterPattern& filter) { add(filter.condition); }
  void add(const ast::BindPattern& assignment) {
    add(assignment.value);
    bound.push_back(&assignment.variable);
  }
  void add(const ast::InlineData& data) {
    for (const ast::Name& name : data.variables) bound.push_back(&name);
  }
  void add(const ast::GroupByPattern& grouping) { add_all(grouping.aggregates); }
  void add(const ast::OrderByPattern& order) {
    for (const ast::OrderCondition& condition : order.conditions) bind(condition.key.alias);
  }
  void add(const ast::LimitPattern&) {}

  SourceSpan span_;
};

// Not so if it has several items, which the pattern takes in turn, or if the pattern may bind it.
bool is_fixed_outside(const ast::Name& name, Lowerer& lowerer) {
  const std::optional<ir::Expr> value = lowerer.find_variable(name);
  if (!value) return false;
  const ir::Shape shape = lowerer.shape(*value);
  const analysis::Scope::Entry* entry = lowerer.scope().find(lowerer.variable_name(name));
  const bool is_solution = entry != nullptr && entry->kind == analysis::Scope::Kind::solution;
  return shape.is_at_most_one() && !(is_solution && shape.may_be_empty());
}

bool is_constant_key(const ast::Projection& key, Lowerer& lowerer) {
  ClauseSurvey survey;
  survey.add(key.value);
  return !key.alias && !survey.may_vary && !survey.used.empty() &&
         std::all_of(survey.used.begin(), survey.used.end(),
                     [&](const ast::Name* name) { return is_fixed_outside(*name, lowerer); });
}

void warn_of_unbound_variables(const ClauseSurvey& survey, Lowerer& lowerer) {
  const auto spelling = [&](const ast::Name* name) {
    return "$" + lowerer.variable_name(*name).display();
  };
  std::vector<std::string> known(survey.bound.size());
  std::transform(survey.bound.begin(), survey.bound.end(), known.begin(), spelling);
  for (std::string& outer : lowerer.scope().variable_names()) known.push_back(std::move(outer));
  for (const ast::Name* name : survey.used) {
    const std::string written = spelling(name);
    if (std::count(known.begin(), known.end(), written) != 0 || lowerer.find_variable(*name))
      continue;
    lowerer.warn_once(Error("", "nothing binds {}, so it has no value", written)
                          .at(name->span)
                          .hint(suggest(written, known)));
  }
}

}  // namespace

void warn_of_constant_keys(const ast::Select& select, Lowerer& lowerer) {
  for (const ast::OrderCondition& condition : select.modifiers.order_by) {
    if (!is_constant_key(condition.key, lowerer)) continue;
    lowerer.warn_once(
        Error("", "this key is the same for all solutions of the pattern, so it sorts nothing")
            .at(condition.key.value.span())
            .hint("right after a pattern, `order by` is SPARQL's; write `stable order by` to sort "
                  "the clauses before it too"));
  }
  // With an aggregate, such a key still says that no solutions make no group.
  const auto aggregates = [](const ast::Projection& each) { return has_aggregate(each.value); };
  if (!select.modifiers.having.empty() ||
      (select.projection &&
       std::any_of(select.projection->begin(), select.projection->end(), aggregates))) {
    return;
  }
  for (const ast::Projection& key : select.modifiers.group_by) {
    if (!is_constant_key(key, lowerer)) continue;
    lowerer.warn_once(
        Error("", "this key is the same for all solutions of the pattern, so it divides nothing")
            .at(key.value.span())
            .hint("right after a pattern, `group by` is SPARQL's; put `where true()` before it to "
                  "group the clauses before it too"));
  }
}

void look_for_pattern_slips(const ast::Select& select, Lowerer& lowerer) {
  ClauseSurvey survey;
  survey.add(select);
  // A service may bind variables that its pattern does not name, as Wikidata's does for labels.
  if (!survey.has_service) warn_of_unbound_variables(survey, lowerer);
  const auto& note = lowerer.settings().note_pattern_without_source;
  if (note && survey.first_triples && !lowerer.here().dataset) note(*survey.first_triples);
}

}  // namespace xsparql::lowering
