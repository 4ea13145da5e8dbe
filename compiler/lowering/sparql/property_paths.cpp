#include <algorithm>

#include "compiler/lowering/sparql/triples.hpp"

// Sequences and inverses become triple patterns, alternatives a union, and repetition a Reach.
namespace xsparql::lowering {
namespace {

bool matches_zero_length(const ast::PropertyPath& path) {
  if (const auto* inverse = path.as<ast::PathInverse>()) return matches_zero_length(inverse->path);
  if (const auto* sequence = path.as<ast::PathSequence>()) {
    return std::all_of(sequence->steps.begin(), sequence->steps.end(), matches_zero_length);
  }
  if (const auto* alternative = path.as<ast::PathAlternative>()) {
    return std::any_of(alternative->choices.begin(), alternative->choices.end(),
                       matches_zero_length);
  }
  const auto* repeat = path.as<ast::PathRepeat>();
  return repeat != nullptr && (repeat->times != ast::PathRepeat::Times::one_or_more ||
                               matches_zero_length(repeat->path));
}

}  // namespace

void TripleBlock::add_path(const PatternTerm& subject, const ast::PropertyPath& path,
                           const PatternTerm& object, std::optional<Name> annotation) {
  if (!annotation) return expand(path, {subject, object, std::nullopt});

  // An annotated path has one solution for each pair of ends, with the ⊕ of its routes.
  Lowerer& lowerer = context_.lowerer();
  const Ends ends{
      {subject.name.value_or(context_.fresh_name()), subject.required, subject.free_if_empty},
      {object.name.value_or(context_.fresh_name()), object.required, object.free_if_empty},
      annotation};
  Solutions routes = alone(path, ends);
  Solutions pairs;
  ir::Group group{.rules = ir::KeyRules::terms};
  for (const Binding& binding : routes.bindings) {
    if (binding.name != ends.subject.name && binding.name != ends.object.name &&
        binding.name != annotation)
      continue;
    Binding grouped = new_binding(binding.name, true, lowerer);
    grouped.is_annotation = binding.is_annotation;
    pairs.bindings.push_back(grouped);
    if (binding.is_annotation) {
      group.aggregates.push_back({.function = standard_library().find_aggregate("oplus"),
                                  .value = read(span_, binding.variable),
                                  .variable = grouped.variable});
    } else {
      group.keys.push_back({read(span_, binding.variable), grouped.variable});
    }
  }
  pairs.plan = std::move(routes.plan);
  pairs.plan.emplace_back(span_, std::move(group));
  paths_.push_back(std::move(pairs));
}

Solutions TripleBlock::alone(const ast::PropertyPath& path, const Ends& ends) {
  TripleBlock block(span_, context_);
  block.expand(path, ends);
  return std::move(block).finish();
}

void TripleBlock::expand(const ast::PropertyPath& path, const Ends& ends) {
  path.visit([&](const auto& form) { expand(form, ends); });
}

void TripleBlock::expand(const ast::PathLink& link, const Ends& ends) {
  add_triple(ends.subject, {.required = context_.terms_of(link.predicate, TermRole::resource)},
             ends.object, ends.annotation);
}

void TripleBlock::expand(const ast::PathInverse& inverse, const Ends& ends) {
  expand(inverse.path, ends.reversed());
}

void TripleBlock::expand(const ast::PathSequence& sequence, const Ends& ends) {
  PatternTerm from = ends.subject;
  for (const ast::PropertyPath& step : sequence.steps) {
    PatternTerm to =
        &step == &sequence.steps.back() ? ends.object : PatternTerm{context_.fresh_name()};
    expand(step, {std::move(from), to, ends.annotation});
    from = std::move(to);
  }
}

void TripleBlock::expand(const ast::PathAlternative& alternative, const Ends& ends) {
  std::vector<Solutions> branches;
  branches.reserve(alternative.choices.size());
  for (const ast::PropertyPath& choice : alternative.choices)
    branches.push_back(alone(choice, ends));
  paths_.push_back(unite(std::move(branches), span_, context_.lowerer()));
}

Solutions TripleBlock::any_link_but(const std::vector<ast::Term>& excluded, const Ends& ends) {
  const Name predicate = context_.fresh_name();
  const Triple triple{{ends.subject, {predicate}, ends.object}, ends.annotation};
  Solutions links = match({&triple, 1});
  for (const ast::Term& term : excluded) {
    add_select(links.plan, negation(compare_terms(ir::Compare::Kind::same_term,
                                                  read(span_, links.find(predicate)->variable),
                                                  context_.terms_of(term, TermRole::resource))));
  }
  return links;
}

void TripleBlock::expand(const ast::PathNegation& negated, const Ends& ends) {
  std::vector<Solutions> branches;
  if (!negated.forward.empty() || negated.inverse.empty())
    branches.push_back(any_link_but(negated.forward, ends));
  if (!negated.inverse.empty()) branches.push_back(any_link_but(negated.inverse, ends.reversed()));
  paths_.push_back(branches.size() == 1 ? std::move(branches[0])
                                        : unite(std::move(branches), span_, context_.lowerer()));
}

ir::Reach::Hop TripleBlock::hop(const ast::PropertyPath& path, Heading heading, bool is_annotated) {
  const ir::Variable from =
      context_.lowerer().add_variable("from", ir::Shape::one(Type::stored_term));
  const Name to = context_.fresh_name();
  const Name annotation = context_.fresh_name();
  const Ends ends{{.required = read(span_, from)},
                  {to},
                  is_annotated ? std::optional(annotation) : std::nullopt};
  Solutions step = alone(path, heading == Heading::forward ? ends : ends.reversed());
  ir::Reach::Hop hop{from, std::move(step.plan), read(span_, step.find(to)->variable)};
  if (is_annotated) hop.annotation = read(span_, step.find(annotation)->variable);
  return hop;
}

void TripleBlock::expand(const ast::PathRepeat& repeat, const Ends& ends) {
  using Times = ast::PathRepeat::Times;
  const auto is_term = [](const PatternTerm& end) { return end.required && !end.free_if_empty; };
  // `(p+)*` is `p*`. Nested repetition would otherwise double the plan at each level.
  if (const auto* inner = repeat.path.as<ast::PathRepeat>()) {
    return expand(ast::PathRepeat{inner->path, inner->times == repeat.times ? repeat.times
                                                                            : Times::zero_or_more},
                  ends);
  }
  std::vector<Binding> bindings;
  ir::Reach reach{
      .dataset = read(span_, context_.dataset()),
      .subject = column(ends.subject, bindings),
      .object = column(ends.object, bindings),
      .forward = hop(repeat.path, Heading::forward, ends.annotation.has_value()),
      .backward = hop(repeat.path, Heading::backward, ends.annotation.has_value()),
      .reflexive = repeat.times != Times::one_or_more || matches_zero_length(repeat.path),
      .transitive = repeat.times != Times::zero_or_one,
      .anchored = is_term(ends.subject) || is_term(ends.object)};
  if (ends.annotation) {
    bindings.push_back(new_binding(*ends.annotation, true, context_.lowerer()));
    bindings.back().is_annotation = true;
    reach.annotation = bindings.back().variable;
  }
  Solutions& solutions = paths_.emplace_back();
  solutions.plan.emplace_back(span_, std::move(reach));
  for (const Binding& binding : bindings) unify(solutions, binding, span_, context_.lowerer());
}

}  // namespace xsparql::lowering
