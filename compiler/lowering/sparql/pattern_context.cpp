#include "compiler/lowering/sparql/pattern_context.hpp"

#include <ranges>

#include "compiler/lowering/terms.hpp"

namespace xsparql::lowering {

std::optional<Outer> PatternContext::find_outer(const ast::Name& name) {
  const Name resolved = lowerer_.variable_name(name);
  for (const auto& solutions : std::views::reverse(tested_)) {
    if (const Binding* binding = solutions->find(resolved)) {
      return Outer{.kind = binding->is_certain ? Outer::Kind::term : Outer::Kind::maybe_unbound,
                   .variable = binding->variable,
                   .is_from_host = false};
    }
  }
  if (const auto known = outers_.find(resolved.expanded_id()); known != outers_.end())
    return known->second;
  const analysis::Scope::Entry* entry = lowerer_.scope().find(resolved);
  if (entry != nullptr && entry->kind == analysis::Scope::Kind::solution) {
    const bool is_certain = !lowerer_.program().info(entry->variable).shape.may_be_empty();
    return Outer{is_certain ? Outer::Kind::term : Outer::Kind::maybe_unbound, entry->variable};
  }
  std::optional<ir::Expr> value = lowerer_.find_variable(name);
  if (!value) return std::nullopt;
  return outers_.emplace(resolved.expanded_id(), hoist(resolved.display(), std::move(*value)))
      .first->second;
}

Outer PatternContext::hoist(std::string name, ir::Expr value) {
  const SourceSpan span = value.span();
  const ir::Shape shape = lowerer_.shape(value);
  const auto* held = value.as<ir::Read>();
  const ir::Variable all =
      held != nullptr ? held->variable : lowerer_.add_let(host_plan_, name, std::move(value));
  if (shape.is_at_most_one()) return {Outer::Kind::value, all};
  const ir::Variable each =
      lowerer_.add_variable(std::move(name), {shape.type, Occurrence::optional});
  choices_.emplace_back(span,
                        ir::For{.input = read(span, all), .item = each, .allowing_empty = true});
  return {Outer::Kind::value, each, all};
}

ir::Expr PatternContext::terms_of(const Outer& outer, TermRole role, SourceSpan span) const {
  ir::Expr value = read(span, outer.variable);
  if (outer.kind != Outer::Kind::value) return value;
  if (role == TermRole::operand) return lowerer_.call("op:binding", span, std::move(value));
  return lowerer_.call(role == TermRole::resource ? "op:resource" : "op:object", span,
                       std::move(value));
}

ir::Expr PatternContext::terms_of(const ast::Term& term, TermRole role) {
  if (const auto* variable = term.as<ast::TermVariable>()) {
    const std::optional<Outer> outer = find_outer(variable->name);
    return outer ? terms_of(*outer, role, term.span()) : nothing(term.span());
  }
  // The subject of `{e} :p 1; :q 2` is one term, even if e gives several.
  auto computed = computed_.find(term.identity());
  if (computed == computed_.end()) {
    ir::Expr value = lower_term(term, TermPlace::pattern, lowerer_);
    if (value.is<ir::Constant>() && term.as<ast::ComputedTerm>() == nullptr) return value;
    computed = computed_.emplace(term.identity(), hoist("term", std::move(value))).first;
  }
  return terms_of(computed->second, role, term.span());
}

void PatternContext::constrain(Solutions& solutions, ir::Variable variable, const Outer& outer,
                               SourceSpan span) {
  ir::Plan plan;
  const ir::Variable allowed =
      outer.kind == Outer::Kind::value
          ? lowerer_.add_for(plan, "term", terms_of(outer, TermRole::object, span))
          : outer.variable;
  add_select(plan, compare_terms(ir::Compare::Kind::compatible, read(span, allowed),
                                 read(span, variable)));
  add_select(solutions.plan, has_tuple(span, std::move(plan)));
}

void PatternContext::refuse_assignment(const ast::Name& name) {
  const std::optional<Outer> outer = find_outer(name);
  if (!outer || !outer->is_from_host) return;
  throw Error("", "${} has a value from outside this clause, so `as` cannot bind it", name.local)
      .at(name.span)
      .hint("give the new variable another name");
}

}  // namespace xsparql::lowering
