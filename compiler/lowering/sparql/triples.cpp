#include "compiler/lowering/sparql/triples.hpp"

#include <algorithm>

namespace xsparql::lowering {
namespace {

bool shares_term(const Solutions& a, const Solutions& b) {
  return std::any_of(b.bindings.begin(), b.bindings.end(), [&](const Binding& binding) {
    return !binding.is_annotation && a.find(binding.name) != nullptr;
  });
}

// Whether it is a path that would have to start from every node of the graph.
bool has_no_start(const Solutions& part) {
  const auto* reach = part.plan.empty() ? nullptr : part.plan.front().as<ir::Reach>();
  return reach != nullptr && !reach->subject.required && !reach->object.required;
}

}  // namespace

void TripleBlock::add_triple(PatternTerm subject, PatternTerm predicate, PatternTerm object,
                             std::optional<Name> annotation) {
  triples_.push_back({{std::move(subject), std::move(predicate), std::move(object)}, annotation});
}

ir::TermColumn TripleBlock::column(const PatternTerm& term, std::vector<Binding>& bindings) {
  const Binding binding =
      new_binding(term.name.value_or(hidden_name("")), true, context_.lowerer());
  if (term.name) bindings.push_back(binding);
  return {term.required, term.free_if_empty, binding.variable};
}

Solutions TripleBlock::match(std::span<const Triple> triples) {
  Solutions solutions;
  ir::Match match{.dataset = read(span_, context_.dataset()), .clause = context_.clause()};
  std::map<std::uint32_t, std::size_t> named_columns;
  std::vector<Binding> annotations;
  for (const Triple& triple : triples) {
    ir::Match::Pattern& pattern = match.patterns.emplace_back();
    for (std::size_t i = 0; i < triple.terms.size(); ++i) {
      const PatternTerm& term = triple.terms[i];
      const std::size_t next = match.columns.size();
      pattern.columns[i] =
          term.name ? named_columns.try_emplace(term.name->expanded_id(), next).first->second
                    : next;
      if (pattern.columns[i] == next) match.columns.push_back(column(term, solutions.bindings));
    }
    if (!triple.annotation) continue;
    annotations.push_back(new_binding(*triple.annotation, true, context_.lowerer()));
    annotations.back().is_annotation = true;
    pattern.annotation = annotations.back().variable;
  }
  solutions.plan.emplace_back(span_, std::move(match));
  for (const Binding& annotation : annotations)
    unify(solutions, annotation, span_, context_.lowerer());
  return solutions;
}

Solutions TripleBlock::finish() && {
  if (paths_.empty()) return triples_.empty() ? Solutions() : match(triples_);

  // Triples that only a path connects are matched apart.
  std::vector<Solutions> parts;
  for (auto start = triples_.begin(); start != triples_.end();) {
    auto end = start + 1;
    for (auto member = start; member != end; ++member) {
      end = std::stable_partition(end, triples_.end(), [&](const Triple& other) {
        return std::find_first_of(other.terms.begin(), other.terms.end(), member->terms.begin(),
                                  member->terms.end(), [](const auto& a, const auto& b) {
                                    return a.name && a.name == b.name;
                                  }) != other.terms.end();
      });
    }
    parts.push_back(match({start, end}));
    start = end;
  }
  std::move(paths_.begin(), paths_.end(), std::back_inserter(parts));
  std::stable_partition(parts.begin(), parts.end(), std::not_fn(has_no_start));

  Solutions joined;
  while (!parts.empty()) {
    auto next = std::find_if(parts.begin(), parts.end(),
                             [&](const Solutions& part) { return shares_term(joined, part); });
    if (next == parts.end()) next = parts.begin();
    join(joined, std::move(*next), span_, context_.lowerer());
    parts.erase(next);
  }
  return joined;
}

}  // namespace xsparql::lowering
