#include <algorithm>

#include "compiler/lowering/sparql/remote.hpp"
#include "compiler/lowering/sparql/select.hpp"
#include "compiler/lowering/terms.hpp"

namespace xsparql::lowering {
namespace {

// Translates the elements of one `{ ... }`, from the first to the last.
class GroupLowerer {
 public:
  explicit GroupLowerer(PatternContext& context) : context_(context), lowerer_(context.lowerer()) {
    context_.preceding().push_back(&solutions_);
  }
  GroupLowerer(const GroupLowerer&) = delete;
  GroupLowerer& operator=(const GroupLowerer&) = delete;
  ~GroupLowerer() { context_.preceding().pop_back(); }

  void add_elements(const ast::Pattern& pattern) {
    const auto* group = pattern.as<ast::Group>();
    for (const ast::Pattern& element :
         group != nullptr ? std::span(group->elements) : std::span(&pattern, 1)) {
      element.visit([&](const auto& form) { add(form, element); });
    }
  }
  Solutions& solutions() { return solutions_; }
  // A filter applies to its whole group, wherever it stands.
  void apply_filters(Solutions& solutions) {
    for (const ast::SparqlExpr& filter : std::exchange(filters_, {}))
      add_filter(filter, {solutions, context_});
  }

 private:
  void join_with(Solutions right, const ast::Pattern& at) {
    join(solutions_, std::move(right), at.span(), lowerer_);
  }

  void add(const ast::Group&, const ast::Pattern& at) {
    join_with(lower_pattern(at, context_), at);
  }
  void add(const ast::FilterPattern& filter, const ast::Pattern&) {
    filters_.push_back(filter.condition);
  }
  void add(const ast::InlineData& data, const ast::Pattern& at) {
    join_with(lower_values(data, context_), at);
  }

  void add(const ast::BasicPattern& triples, const ast::Pattern& at) {
    join_with(lower_basic_pattern(triples, at.span(), context_), at);
  }

  void add(const ast::OptionalPattern& optional, const ast::Pattern& at) {
    GroupLowerer right(context_);
    right.add_elements(optional.pattern);
    left_join(
        solutions_, std::move(right.solutions()),
        [&](Solutions& both) { right.apply_filters(both); }, at.span(), lowerer_);
  }

  void add(const ast::MinusPattern& minus, const ast::Pattern& at) {
    subtract(solutions_, lower_pattern(minus.pattern, context_), at.span(), lowerer_);
  }

  void add(const ast::UnionPattern& all, const ast::Pattern& at) {
    std::vector<Solutions> branches;
    branches.reserve(all.branches.size());
    for (const ast::Pattern& branch : all.branches)
      branches.push_back(lower_pattern(branch, context_));
    join_with(unite(std::move(branches), at.span(), lowerer_), at);
  }

  void add(const ast::GraphPattern& graph, const ast::Pattern& at) {
    const SourceSpan span = graph.graph.span();
    const auto* variable = graph.graph.as<ast::TermVariable>();
    const std::optional<Outer> outer =
        variable == nullptr ? std::nullopt : context_.find_outer(variable->name);
    Solutions graphs;
    ir::Expr name = nothing(span);
    const bool is_outer_value = outer && outer->kind == Outer::Kind::value;
    if (is_outer_value) {
      name = read(span, outer->variable);
    } else if (variable != nullptr && (!outer || outer->kind == Outer::Kind::maybe_unbound)) {
      const Binding binding = new_binding(lowerer_.variable_name(variable->name), true, lowerer_);
      graphs.plan.emplace_back(
          span, ir::For{lowerer_.call("op:graph-names", span, read(span, context_.dataset())),
                        binding.variable});
      graphs.set(binding);
      if (outer) context_.constrain(graphs, binding.variable, *outer, span);
      name = read(span, binding.variable);
    } else {
      name = context_.terms_of(graph.graph, TermRole::resource);
    }
    ir::Expr active = lowerer_.call(is_outer_value ? "op:outer-graph" : "op:graph", span,
                                    read(span, context_.dataset()), std::move(name));
    const Override inside(context_.dataset(),
                          lowerer_.add_for(graphs.plan, "graph", std::move(active)));
    join(graphs, lower_pattern(graph.pattern, context_), at.span(), lowerer_);
    join_with(std::move(graphs), at);
  }

  void add(const ast::ServicePattern& service, const ast::Pattern& at) {
    join_with(lower_service(service, at.span(), context_), at);
  }

  void add(const ast::BindPattern& bind, const ast::Pattern& at) {
    if (bind.may_rebind) {
      context_.refuse_assignment(bind.variable);
    } else {
      refuse_rebinding(bind.variable, solutions_, context_);
    }
    bind_expression(bind.value, bind.variable, {solutions_, context_});
    if (const std::optional<Outer> tested = context_.find_outer(bind.variable)) {
      context_.constrain(solutions_,
                         solutions_.find(lowerer_.variable_name(bind.variable))->variable, *tested,
                         at.span());
    }
  }

  // Of a solution that EXISTS tests, a sub-select sees only the variables that it projects.
  void add(const ast::Select& select, const ast::Pattern& at) {
    Solutions visible;
    for (const Solutions* tested : context_.tested()) {
      for (const Binding& binding : tested->bindings) {
        if (projects(select, binding.name)) visible.set(binding);
      }
    }
    const Override inside(context_.tested(), {&visible});
    join_with(lower_select(select, SelectRole::sub_select, context_).solutions, at);
  }

  bool projects(const ast::Select& select, Name name) const {
    return !select.projection ||
           std::any_of(select.projection->begin(), select.projection->end(), [&](const auto& each) {
             const ast::Name* variable = each.alias ? nullptr : as_variable(each.value);
             return variable != nullptr && lowerer_.variable_name(*variable) == name;
           });
  }

  void add(const ast::GroupByPattern& grouping, const ast::Pattern& at) {
    apply_filters(solutions_);
    add_inner_grouping(grouping, at.span(), solutions_, context_);
  }

  void add(const ast::OrderByPattern& order, const ast::Pattern&) {
    add_order(order.conditions, {solutions_, context_});
  }

  void add(const ast::LimitPattern& limit, const ast::Pattern& at) {
    apply_filters(solutions_);
    solutions_.plan.emplace_back(at.span(), ir::Slice{.limit = limit.limit});
  }

  PatternContext& context_;
  Lowerer& lowerer_;
  Solutions solutions_;
  std::vector<ast::SparqlExpr> filters_;
};

Item constant_term(const ast::Term& term, Lowerer& lowerer) {
  const ir::Expr value = lower_term(term, TermPlace::pattern, lowerer);
  const auto* known = term.as<ast::ComputedTerm>() == nullptr ? value.as<ir::Constant>() : nullptr;
  if (known == nullptr) {
    throw Error("XPST0003", "`values` takes only terms that are written out")
        .at(term.span())
        .hint("an outer variable with several items matches any of them");
  }
  return known->value.first();
}

}  // namespace

Solutions lower_pattern(const ast::Pattern& pattern, PatternContext& context) {
  GroupLowerer group(context);
  group.add_elements(pattern);
  group.apply_filters(group.solutions());
  return std::move(group.solutions());
}

Solutions lower_values(const ast::InlineData& data, PatternContext& context) {
  Lowerer& lowerer = context.lowerer();
  ir::Values values;
  for (const auto& row : data.rows) {
    std::vector<Item>& terms = values.rows.emplace_back();
    for (const std::optional<ast::Term>& cell : row)
      terms.push_back(cell ? constant_term(*cell, lowerer) : Item());
  }
  std::vector<Binding> bindings;
  for (std::size_t column = 0; column < data.variables.size(); ++column) {
    const bool is_certain = std::all_of(data.rows.begin(), data.rows.end(),
                                        [&](const auto& row) { return row[column].has_value(); });
    bindings.push_back(
        new_binding(lowerer.variable_name(data.variables[column]), is_certain, lowerer));
    values.variables.push_back(bindings.back().variable);
  }
  Solutions solutions;
  solutions.plan.emplace_back(data.span, std::move(values));
  for (std::size_t column = 0; column < bindings.size(); ++column) {
    const std::optional<Outer> outer = context.find_outer(data.variables[column]);
    if (outer) context.constrain(solutions, bindings[column].variable, *outer, data.span);
    if (!outer || outer->kind == Outer::Kind::maybe_unbound)
      unify(solutions, bindings[column], data.span, lowerer);
  }
  return solutions;
}

}  // namespace xsparql::lowering
