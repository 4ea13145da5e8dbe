#include <algorithm>

#include "compiler/lowering/sparql/triples.hpp"
#include "compiler/lowering/terms.hpp"

namespace xsparql::lowering {
namespace {

class BasicPatternLowerer {
 public:
  BasicPatternLowerer(SourceSpan span, PatternContext& context)
      : span_(span), context_(context), lowerer_(context.lowerer()), block_(span, context) {}

  Solutions lower(const ast::BasicPattern& pattern) && {
    for (const ast::Statement& statement : pattern.statements) {
      for (const ast::Triple& triple : statement.triples)
        add(triple, annotation_name(statement.annotation));
    }
    Solutions solutions = std::move(block_).finish();
    for (auto& [name, bound] : lower_bounds_) add_lower_bound(solutions, name, std::move(bound));
    return solutions;
  }

 private:
  // What a triple's annotation must be at least.
  struct LowerBound {
    ir::Expr value;
    bool free_if_empty = false;
  };

  void add(const ast::Triple& triple, std::optional<Name> annotation) {
    PatternTerm subject = term(triple.subject, TermRole::resource);
    if (const auto* predicate = std::get_if<ast::Term>(&triple.predicate)) {
      PatternTerm link = term(*predicate, TermRole::resource);
      block_.add_triple(std::move(subject), std::move(link), term(triple.object, TermRole::object),
                        annotation);
    } else {
      block_.add_path(subject, std::get<ast::PropertyPath>(triple.predicate),
                      term(triple.object, TermRole::object), annotation);
    }
  }

  PatternTerm term(const ast::Term& written, TermRole role) {
    if (const auto* node = written.as<ast::BlankNode>(); node != nullptr && !node->key) {
      return {hidden_name("_:" + node->label)};
    }
    if (const auto* node = written.as<ast::AnonymousNode>())
      return {hidden_name(fmt::format("[{}]", node->number))};
    const auto* variable = written.as<ast::TermVariable>();
    if (variable == nullptr) return {.required = context_.terms_of(written, role)};
    const Name name = lowerer_.variable_name(variable->name);
    const std::optional<Outer> outer = context_.find_outer(variable->name);
    if (!outer) return {name};
    const bool may_be_free = outer->kind == Outer::Kind::maybe_unbound;
    return {may_be_free ? std::optional(name) : std::nullopt,
            context_.terms_of(*outer, role, written.span()), may_be_free};
  }

  std::optional<Name> annotation_name(const std::optional<ast::Annotation>& annotation) {
    if (!annotation) return bare_annotation_name();
    if (const ast::Name* variable = as_variable(*annotation)) {
      const std::optional<Outer> outer = context_.find_outer(*variable);
      if (!outer) return lowerer_.variable_name(*variable);
      if (outer->kind == Outer::Kind::maybe_unbound) return bounded({value_of(*annotation), true});
    }
    return bounded({value_of(*annotation)});
  }

  std::optional<Name> bare_annotation_name() {
    switch (lowerer_.settings().bare_patterns) {
      case BarePatterns::fresh: break;
      case BarePatterns::shared: return hidden_name("shared");
      case BarePatterns::top: return bounded({lowerer_.call("op:top", span_)});
    }
    return std::nullopt;
  }

  ir::Expr value_of(const ast::Annotation& annotation) {
    const auto outer_value = [&](const ast::Name& name) {
      if (const std::optional<Outer> outer = context_.find_outer(name))
        return read(name.span, outer->variable);
      throw Error("XPST0008", "${} has no value yet, so it cannot be part of an annotation",
                  name.local)
          .at(name.span)
          .hint(
              "match the whole annotation with one variable, and take it apart with start(...) and "
              "end(...)");
    };
    return lower_annotation(annotation, outer_value, lowerer_);
  }

  Name bounded(LowerBound bound) {
    return lower_bounds_.emplace_back(context_.fresh_name(), std::move(bound)).first;
  }

  void add_lower_bound(Solutions& solutions, Name name, LowerBound bound) {
    const SourceSpan span = bound.value.span();
    const ir::Variable least =
        lowerer_.add_let(solutions.plan, "annotation", std::move(bound.value));
    ir::Expr is_below = lowerer_.call("op:is-below", span, read(span, least),
                                      read(span, solutions.find(name)->variable));
    add_select(solutions.plan, conditional(exists(read(span, least)), std::move(is_below),
                                           constant(span, Item::boolean(bound.free_if_empty))));
    std::erase_if(solutions.bindings, [&](const Binding& binding) { return binding.name == name; });
  }

  SourceSpan span_;
  PatternContext& context_;
  Lowerer& lowerer_;
  TripleBlock block_;
  std::vector<std::pair<Name, LowerBound>> lower_bounds_;
};

// Only blank nodes can make two solutions differ in nothing but their annotations.
bool may_have_dominated_solutions(const ast::BasicPattern& pattern, const Solutions& solutions) {
  const auto is_blank = [](const ast::Term& term) {
    return term.as<ast::BlankNode>() != nullptr || term.as<ast::AnonymousNode>() != nullptr;
  };
  const auto has_blank = [&](const ast::Statement& statement) {
    return std::any_of(statement.triples.begin(), statement.triples.end(),
                       [&](const ast::Triple& triple) {
                         return is_blank(triple.subject) || is_blank(triple.object);
                       });
  };
  return std::any_of(solutions.bindings.begin(), solutions.bindings.end(),
                     [](const Binding& binding) { return binding.is_annotation; }) &&
         std::any_of(pattern.statements.begin(), pattern.statements.end(), has_blank);
}

// Drops each solution for which a rival has the same terms and greater annotations.
void keep_maximal(Solutions& solutions, Solutions rivals, SourceSpan span, Lowerer& lowerer) {
  ir::Plan plan;
  add_join(plan, span, std::move(rivals.plan));
  std::vector<ir::Expr> exceeds;
  for (const Binding& own : solutions.bindings) {
    const Binding* rival = rivals.find(own.name);
    if (rival == nullptr || (is_hidden(own.name) && !own.is_annotation)) continue;
    const ir::Expr ours = read(span, own.variable);
    const ir::Expr theirs = read(span, rival->variable);
    if (own.is_annotation) {
      add_select(plan, lowerer.call("op:is-below", span, ours, theirs));
      exceeds.push_back(negation(lowerer.call("op:is-below", span, theirs, ours)));
    } else {
      add_select(plan, compare_terms(ir::Compare::Kind::same_term, ours, theirs));
    }
  }
  add_select(plan, any_of(span, std::move(exceeds)));
  add_select(solutions.plan, negation(has_tuple(span, std::move(plan))));
}

}  // namespace

Solutions lower_basic_pattern(const ast::BasicPattern& pattern, SourceSpan span,
                              PatternContext& context) {
  Solutions solutions = BasicPatternLowerer(span, context).lower(pattern);
  if (may_have_dominated_solutions(pattern, solutions)) {
    keep_maximal(solutions, BasicPatternLowerer(span, context).lower(pattern), span,
                 context.lowerer());
  }
  return solutions;
}

}  // namespace xsparql::lowering
