#include "compiler/lowering/sparql/solutions.hpp"

#include <algorithm>

namespace xsparql::lowering {
namespace {

// No program can spell it, as a namespace never starts with a space.
constexpr std::string_view hidden_namespace = " hidden";

// Joins `right` on, so that `joined` gets the bindings of both.
void add_operand(Solutions& joined, Solutions right, SourceSpan span, Lowerer& lowerer) {
  add_join(joined.plan, span, std::move(right.plan));
  joined.seed.reset();
  for (const Binding& binding : right.bindings) unify(joined, binding, span, lowerer);
}

}  // namespace

const Binding* Solutions::find(Name name) const {
  const auto found = std::find_if(bindings.begin(), bindings.end(),
                                  [&](const Binding& each) { return each.name == name; });
  return found == bindings.end() ? nullptr : &*found;
}

void Solutions::set(Binding binding) {
  for (Binding& each : bindings) {
    if (each.name != binding.name) continue;
    each = binding;
    return;
  }
  bindings.push_back(binding);
}

Name hidden_name(std::string_view label) { return {hidden_namespace, label}; }
bool is_hidden(Name name) { return name.uri() == hidden_namespace; }

Binding new_binding(Name name, bool is_certain, Lowerer& lowerer) {
  const ir::Shape shape{.occurrence = is_certain ? Occurrence::one : Occurrence::optional};
  return {name, lowerer.add_variable(is_hidden(name) ? "_" : name.display(), shape), is_certain};
}

void extend(Solutions& solutions, Binding like, ir::Expr value, Lowerer& lowerer) {
  like.variable = new_binding(like.name, like.is_certain, lowerer).variable;
  const SourceSpan span = value.span();
  solutions.plan.emplace_back(span, ir::Let{std::move(value), like.variable});
  solutions.set(like);
}

void unify(Solutions& solutions, const Binding& added, SourceSpan span, Lowerer& lowerer) {
  const Binding* found = solutions.find(added.name);
  if (found == nullptr) return solutions.set(added);
  const Binding known = *found;
  const Binding merged{.name = added.name,
                       .is_certain = known.is_certain || added.is_certain,
                       .is_annotation = known.is_annotation || added.is_annotation};
  if (merged.is_annotation) {
    extend(solutions, merged,
           lowerer.call("op:otimes", span, read(span, known.variable), read(span, added.variable)),
           lowerer);
    const ir::Variable both = solutions.find(added.name)->variable;
    return add_select(solutions.plan,
                      negation(lowerer.call("op:is-bottom", span, read(span, both))));
  }
  const auto kind = known.is_certain && added.is_certain ? ir::Compare::Kind::same_term
                                                         : ir::Compare::Kind::compatible;
  add_select(solutions.plan,
             compare_terms(kind, read(span, known.variable), read(span, added.variable)));
  if (known.is_certain) return;
  if (added.is_certain) return solutions.set(added);
  extend(solutions, merged, coalesce(read(span, known.variable), read(span, added.variable)),
         lowerer);
}

void join(Solutions& left, Solutions right, SourceSpan span, Lowerer& lowerer) {
  if (left.plan.empty() && left.bindings.empty()) {
    left = std::move(right);
  } else {
    add_operand(left, std::move(right), span, lowerer);
  }
}

void left_join(Solutions& left, Solutions right, absl::FunctionRef<void(Solutions&)> filter,
               SourceSpan span, Lowerer& lowerer) {
  Solutions joined{.bindings = left.bindings};
  add_operand(joined, std::move(right), span, lowerer);
  filter(joined);

  // In AnQL, a match that narrows an annotation leaves some of the left solution unmatched.
  std::vector<ir::Expr> keeps_annotations;
  for (const Binding& before : left.bindings) {
    const Binding& after = *joined.find(before.name);
    if (!after.is_annotation || after.variable == before.variable) continue;
    keeps_annotations.push_back(
        any_of(span, list_of(negation(exists(read(span, before.variable))),
                             lowerer.call("op:is-below", span, read(span, before.variable),
                                          read(span, after.variable)))));
  }
  std::optional<ir::Expr> settles;
  if (!keeps_annotations.empty()) settles = all_of(span, std::move(keeps_annotations));
  left.plan.emplace_back(
      span, ir::Join{ir::Join::Kind::left, std::move(joined.plan), std::move(settles)});
  left.seed.reset();

  for (Binding after : joined.bindings) {
    const Binding* before = left.find(after.name);
    if (before != nullptr && before->variable == after.variable) continue;
    after.is_certain = before != nullptr && before->is_certain;
    lowerer.program().info(after.variable).shape.occurrence = Occurrence::optional;
    if (before == nullptr) {
      left.set(after);
    } else {
      extend(left, after, coalesce(read(span, after.variable), read(span, before->variable)),
             lowerer);
    }
  }
}

void subtract(Solutions& left, Solutions right, SourceSpan span, Lowerer& lowerer) {
  // Two solutions that bind no variable in common do not count as a match.
  std::vector<ir::Expr> overlaps;
  bool always_overlap = false;
  for (const Binding& binding : right.bindings) {
    const Binding* other = is_hidden(binding.name) ? nullptr : left.find(binding.name);
    if (other == nullptr) continue;
    always_overlap = always_overlap || (binding.is_certain && other->is_certain);
    overlaps.push_back(all_of(
        span, list_of(exists(read(span, other->variable)), exists(read(span, binding.variable)))));
  }
  if (overlaps.empty()) return;
  Solutions joined{.bindings = left.bindings};
  add_operand(joined, std::move(right), span, lowerer);
  if (!always_overlap) add_select(joined.plan, any_of(span, std::move(overlaps)));
  add_select(left.plan, negation(has_tuple(span, std::move(joined.plan))));
}

Solutions unite(std::vector<Solutions> branches, SourceSpan span, Lowerer& lowerer) {
  Solutions united;
  ir::Union all;
  for (const Solutions& branch : branches) {
    for (const Binding& binding : branch.bindings) {
      if (united.find(binding.name) != nullptr) continue;
      bool is_certain = true;
      bool is_annotation = false;
      for (const Solutions& other : branches) {
        const Binding* same = other.find(binding.name);
        is_certain = is_certain && same != nullptr && same->is_certain;
        is_annotation = is_annotation || (same != nullptr && same->is_annotation);
      }
      united.bindings.push_back(new_binding(binding.name, is_certain, lowerer));
      united.bindings.back().is_annotation = is_annotation;
      all.variables.push_back(united.bindings.back().variable);
    }
  }
  for (Solutions& branch : branches) {
    std::vector<ir::Expr> values;
    for (const Binding& binding : united.bindings) {
      const Binding* own = branch.find(binding.name);
      values.push_back(own == nullptr ? nothing(span) : read(span, own->variable));
    }
    all.branches.push_back({std::move(branch.plan), std::move(values)});
  }
  united.plan.emplace_back(span, std::move(all));
  return united;
}

}  // namespace xsparql::lowering
