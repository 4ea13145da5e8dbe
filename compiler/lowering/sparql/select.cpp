#include "compiler/lowering/sparql/select.hpp"

#include <algorithm>

namespace xsparql::lowering {
namespace {

// Moves the solutions into a grouping, and leaves its keys in their place.
Grouping start_grouping(const std::vector<ast::Projection>& keys, Solutions& solutions,
                        PatternContext& context) {
  Lowerer& lowerer = context.lowerer();
  Grouping grouping{std::exchange(solutions, {}), {.rules = ir::KeyRules::terms}};
  const OperandScope input{grouping.input, context};
  for (const ast::Projection& key : keys) {
    const ast::Name* name = as_variable(key.value);
    if (key.alias) {
      name = &*key.alias;
      context.refuse_assignment(*name);
      bind_expression(key.value, *name, input);
    }
    const Binding* known =
        name == nullptr ? nullptr : grouping.input.find(lowerer.variable_name(*name));
    const bool is_outer = name != nullptr && known == nullptr && context.find_outer(*name);
    Binding binding = new_binding(
        name == nullptr || is_outer ? context.fresh_name() : lowerer.variable_name(*name),
        known != nullptr && known->is_certain, lowerer);
    binding.is_annotation = known != nullptr && known->is_annotation;
    grouping.group.keys.push_back(
        {known != nullptr ? read(name->span, known->variable) : lower_bound_value(key.value, input),
         binding.variable});
    solutions.set(binding);
  }
  return grouping;
}

// Puts the grouping before all that has been planned since it started.
void end_grouping(Grouping grouping, Solutions& solutions, SourceSpan span) {
  ir::Plan after = std::exchange(solutions.plan, std::move(grouping.input.plan));
  solutions.plan.emplace_back(span, std::move(grouping.group));
  append(solutions.plan, std::move(after));
}

class SelectLowerer {
 public:
  SelectLowerer(const ast::Select& select, SelectRole role, PatternContext& context)
      : select_(select),
        modifiers_(select.modifiers),
        role_(role),
        context_(context),
        lowerer_(context.lowerer()) {}

  Selection lower() && {
    lower_where();
    const std::vector<Binding> in_pattern = solutions_.bindings;
    if (is_grouped(select_)) group();
    for (const ast::SparqlExpr& condition : modifiers_.having) add_filter(condition, scope());
    if (modifiers_.values && grouping_)
      join(solutions_, lower_values(*modifiers_.values, context_), select_.span, lowerer_);
    std::vector<Name> listed =
        select_.projection ? lower_projection(*select_.projection) : all_names();
    order(listed);
    if (grouping_) end_grouping(std::move(*grouping_), solutions_, select_.span);
    project(listed);
    add_distinct_and_slice();

    Selection selection;
    for (const Binding& binding : in_pattern) {
      if (solutions_.find(binding.name) == nullptr) selection.unlisted.push_back(binding.name);
    }
    selection.solutions = std::move(solutions_);
    return selection;
  }

 private:
  OperandScope scope() { return {solutions_, context_, grouping_ ? &*grouping_ : nullptr}; }

  void lower_where() {
    Solutions where = lower_pattern(select_.where, context_);
    // With the values first, they can be looked up in the pattern.
    if (modifiers_.values && !is_grouped(select_))
      solutions_ = lower_values(*modifiers_.values, context_);
    join(solutions_, std::move(where), select_.span, lowerer_);
    add_join(solutions_.plan, select_.span, std::exchange(solutions_.plan, {}));
  }

  void group() {
    if (!select_.projection && role_ != SelectRole::clause) {
      throw Error("", "`*` cannot be used with groups")
          .at(select_.span)
          .hint("list the keys and the aggregates");
    }
    grouping_ = start_grouping(modifiers_.group_by, solutions_, context_);
    grouping_->is_outermost = role_ != SelectRole::sub_select;
  }

  std::vector<Name> all_names() const {
    std::vector<Name> names;
    for (const Binding& binding : solutions_.bindings) {
      if (!is_hidden(binding.name)) names.push_back(binding.name);
    }
    return names;
  }

  std::vector<Name> lower_projection(const std::vector<ast::Projection>& projection) {
    if (grouping_) grouping_->allows_samples = false;
    std::vector<Name> names;
    for (const ast::Projection& each : projection) {
      const ast::Name* name = each.alias ? &*each.alias : as_variable(each.value);
      if (name == nullptr)
        throw Error("XPST0003", "this expression needs a name: (... as ?name)")
            .at(each.value.span());
      const Name resolved = lowerer_.variable_name(*name);
      // Grouping hides all but its keys, so `(max(?x) as ?x)` is allowed.
      if (each.alias) refuse_rebinding(*name, solutions_, context_);
      // A listed outer variable keeps its value, but a query still shows it as a column.
      const bool is_outer = role_ != SelectRole::query && context_.find_outer(*name);
      if (each.alias || (solutions_.find(resolved) == nullptr && !is_outer))
        bind_expression(each.value, *name, scope());
      if (solutions_.find(resolved) != nullptr &&
          std::count(names.begin(), names.end(), resolved) == 0)
        names.push_back(resolved);
    }
    if (grouping_) grouping_->allows_samples = true;
    return names;
  }

  void order(std::vector<Name>& listed) {
    add_order(modifiers_.order_by, scope());
    for (const ast::OrderCondition& condition : modifiers_.order_by) {
      if (condition.key.alias) listed.push_back(lowerer_.variable_name(*condition.key.alias));
    }
  }

  void project(const std::vector<Name>& names) {
    std::vector<Binding> kept;
    kept.reserve(names.size());
    for (const Name name : names) kept.push_back(*solutions_.find(name));
    solutions_.bindings = std::move(kept);
  }

  void add_distinct_and_slice() {
    if (select_.distinct || select_.reduced) {
      ir::Distinct distinct;
      for (const Binding& binding : solutions_.bindings)
        distinct.keys.push_back(read(select_.span, binding.variable));
      solutions_.plan.emplace_back(select_.span, std::move(distinct));
    }
    if (modifiers_.limit || modifiers_.offset != 0) {
      solutions_.plan.emplace_back(select_.span, ir::Slice{modifiers_.offset, modifiers_.limit});
    }
  }

  const ast::Select& select_;
  const ast::SolutionModifiers& modifiers_;
  SelectRole role_;
  PatternContext& context_;
  Lowerer& lowerer_;
  Solutions solutions_;
  std::optional<Grouping> grouping_;
};

}  // namespace

bool is_grouped(const ast::Select& select) {
  const ast::SolutionModifiers& modifiers = select.modifiers;
  const auto aggregates = [](const ast::Projection& each) { return has_aggregate(each.value); };
  return !modifiers.group_by.empty() ||
         std::any_of(modifiers.having.begin(), modifiers.having.end(), has_aggregate) ||
         (select.projection &&
          std::any_of(select.projection->begin(), select.projection->end(), aggregates)) ||
         std::any_of(modifiers.order_by.begin(), modifiers.order_by.end(),
                     [&](const ast::OrderCondition& each) { return aggregates(each.key); });
}

Selection lower_select(const ast::Select& select, SelectRole role, PatternContext& context) {
  return SelectLowerer(select, role, context).lower();
}

void refuse_rebinding(const ast::Name& name, const Solutions& solutions, PatternContext& context) {
  context.refuse_assignment(name);
  if (solutions.find(context.lowerer().variable_name(name)) == nullptr) return;
  throw Error("", "?{} is already bound here, so `as` cannot bind it", name.local)
      .at(name.span)
      .hint("give the new variable another name");
}

void bind_expression(const ast::SparqlExpr& value, const ast::Name& name,
                     const OperandScope& scope) {
  Lowerer& lowerer = scope.context.lowerer();
  ir::Expr lowered = lower_bound_value(value, scope);
  const ast::Name* copied = as_variable(value);
  const Binding* source =
      copied == nullptr ? nullptr : scope.solutions.find(lowerer.variable_name(*copied));
  const Binding like{.name = lowerer.variable_name(name),
                     .is_certain = !lowerer.shape(lowered).may_be_empty(),
                     .is_annotation = source != nullptr && source->is_annotation};
  extend(scope.solutions, like, std::move(lowered), lowerer);
}

void add_order(const std::vector<ast::OrderCondition>& conditions, const OperandScope& scope) {
  if (conditions.empty()) return;
  ir::Sort sort{.rules = ir::KeyRules::terms};
  for (const auto& [key, direction] : conditions) {
    if (!key.alias) {
      sort.keys.push_back({lower_operand(key.value, scope), direction});
      continue;
    }
    refuse_rebinding(*key.alias, scope.solutions, scope.context);
    bind_expression(key.value, *key.alias, scope);
    sort.keys.push_back(
        {read(key.alias->span, scope.solutions.bindings.back().variable), direction});
  }
  scope.solutions.plan.emplace_back(conditions.front().key.value.span(), std::move(sort));
}

void add_inner_grouping(const ast::GroupByPattern& pattern, SourceSpan span, Solutions& solutions,
                        PatternContext& context) {
  std::vector<ast::Projection> keys;
  keys.reserve(pattern.keys.size());
  for (const ast::Name& key : pattern.keys)
    keys.push_back({{key.span, ast::Term(key.span, ast::TermVariable{key})}});
  Grouping grouping = start_grouping(keys, solutions, context);
  grouping.allows_samples = false;
  for (const ast::Projection& aggregate : pattern.aggregates) {
    refuse_rebinding(aggregate.alias.value(), solutions, context);
    bind_expression(aggregate.value, aggregate.alias.value(), {solutions, context, &grouping});
  }
  end_grouping(std::move(grouping), solutions, span);
}

}  // namespace xsparql::lowering
