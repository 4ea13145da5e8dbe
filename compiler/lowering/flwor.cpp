#include <algorithm>
#include <list>
#include <ranges>

#include "compiler/analysis/prolog.hpp"
#include "compiler/analysis/types.hpp"
#include "compiler/lowering/lowerer.hpp"
#include "compiler/lowering/templates.hpp"

namespace xsparql::lowering {
namespace {

// Turns a chain of clauses into a plan. Their variables are in scope for as long as it lives.
class ClauseChain {
 public:
  explicit ClauseChain(Lowerer& lowerer)
      : lowerer_(lowerer),
        block_(lowerer.scope()),
        outer_dataset_(lowerer.here().dataset),
        dataset_(lowerer.here().dataset, outer_dataset_),
        iteration_(lowerer.here().iteration, lowerer.here().iteration) {}

  template <class Clause>
  void add(const Clause& clause, SourceSpan span) {
    const std::size_t before = plan_.size();
    lower(clause, span);
    const auto starts_iteration = [](const ir::Operator& op) {
      return ir::multiplies(op) || op.is<ir::Group>();
    };
    if (std::any_of(plan_.begin() + static_cast<std::ptrdiff_t>(before), plan_.end(),
                    starts_iteration)) {
      lowerer_.here().iteration = &iterations_.emplace_front(plan_.size(), Iteration()).second;
    }
  }

  // Call it last, when all the templates that may want a blank node have been lowered.
  ir::Plan finish(SourceSpan span) {
    for (const auto& [start, iteration] : iterations_) {
      const ir::Plan lets = lowerer_.blank_nodes(iteration, span);
      plan_.insert(plan_.begin() + static_cast<std::ptrdiff_t>(start), lets.begin(), lets.end());
    }
    return std::move(plan_);
  }

 private:
  // Declares a variable whose value the last operator gives, and checks its declared type.
  void declare_checked(const ast::Binding& binding, ir::Variable variable) {
    const Name name = lowerer_.variable_name(binding.name);
    if (binding.type) {
      variable = lowerer_.add_let(plan_, name.display(),
                                  checked(binding, read(binding.name.span, variable)));
    }
    lowerer_.scope().declare({name, variable});
  }

  ir::Expr checked(const ast::Binding& binding, ir::Expr value) const {
    return lowerer_.require(std::move(value),
                            analysis::resolve_type(binding.type, lowerer_.statics()),
                            {Role::Kind::variable, lowerer_.variable_name(binding.name)});
  }

  std::string display(const ast::Name& name) const {
    return lowerer_.variable_name(name).display();
  }

  const Collation* collation(const std::optional<std::string>& uri, SourceSpan span) const {
    return uri ? analysis::resolve_collation(*uri, lowerer_.statics(), "XQST0076", span)
               : lowerer_.statics().collation;
  }

  void lower(const ast::ForClause& clause, SourceSpan span) {
    ir::Expr input = lowerer_.lower(clause.input);
    const ir::Shape shape{lowerer_.shape(input).type,
                          clause.allowing_empty ? Occurrence::optional : Occurrence::one};
    const ir::Variable item = lowerer_.add_variable(display(clause.variable.name), shape);
    std::optional<ir::Variable> position;
    if (clause.position) {
      if (lowerer_.variable_name(*clause.position) ==
          lowerer_.variable_name(clause.variable.name)) {
        throw Error("XQST0089", "the position needs a name of its own").at(clause.position->span);
      }
      position = lowerer_.declare(*clause.position, ir::Shape::one(Type::integer));
    }
    plan_.emplace_back(span, ir::For{std::move(input), item, position, clause.allowing_empty});
    declare_checked(clause.variable, item);
  }

  void lower(const ast::LetClause& clause, SourceSpan) {
    ir::Expr value = checked(clause.variable, lowerer_.lower(clause.value));
    const Name name = lowerer_.variable_name(clause.variable.name);
    lowerer_.scope().declare({name, lowerer_.add_let(plan_, name.display(), std::move(value))});
  }

  void lower(const ast::WindowClause& clause, SourceSpan span) {
    ir::Expr input = lowerer_.lower(clause.input);
    const Type type = lowerer_.shape(input).type;
    std::vector<Name> names{lowerer_.variable_name(clause.variable.name)};
    const auto declare = [&](const std::optional<ast::Name>& name,
                             ir::Shape shape) -> std::optional<ir::Variable> {
      if (!name) return std::nullopt;
      names.push_back(lowerer_.variable_name(*name));
      if (std::count(names.begin(), names.end(), names.back()) > 1) {
        throw Error("XQST0103", "the window has two variables named ${}", display(*name))
            .at(name->span);
      }
      return lowerer_.declare(*name, shape);
    };
    const auto lower_edge = [&](const ast::WindowCondition& edge) {
      return ir::Window::Edge{declare(edge.current, ir::Shape::one(type)),
                              declare(edge.position, ir::Shape::one(Type::integer)),
                              declare(edge.previous, {type, Occurrence::optional}),
                              declare(edge.next, {type, Occurrence::optional}),
                              lowerer_.lower(edge.when)};
    };
    const ir::Variable items = lowerer_.add_variable(names[0].display(), {type, Occurrence::some});
    plan_.emplace_back(
        span, ir::Window{std::move(input), lower_edge(clause.start),
                         clause.end ? std::optional(lower_edge(*clause.end)) : std::nullopt, items,
                         clause.sliding, clause.only_end});
    declare_checked(clause.variable, items);
  }

  void lower(const ast::WhereClause& clause, SourceSpan) {
    add_select(plan_, lowerer_.lower(clause.condition));
  }

  void lower(const ast::CountClause& clause, SourceSpan span) {
    plan_.emplace_back(
        span, ir::Ordinal{lowerer_.declare(clause.variable, ir::Shape::one(Type::integer))});
  }

  void lower(const ast::OrderByClause& clause, SourceSpan span) {
    ir::Sort sort{.rules = ir::KeyRules::values};
    for (const ast::OrderKey& key : clause.keys) {
      sort.keys.push_back({lowerer_.lower(key.value), key.direction,
                           key.empty_greatest.value_or(lowerer_.module().empty_greatest),
                           collation(key.collation, key.value.span())});
    }
    plan_.emplace_back(span, std::move(sort));
  }

  void lower(const ast::GroupByClause& clause, SourceSpan span) {
    for (const ast::GroupingKey& key : clause.keys) {
      if (!key.value) continue;
      ir::Expr value = lowerer_.call("fn:data", key.value->span(), lowerer_.lower(*key.value));
      const Name name = lowerer_.variable_name(key.variable.name);
      lowerer_.scope().declare(
          {name, lowerer_.add_let(plan_, name.display(), checked(key.variable, std::move(value)))});
    }
    ir::Group group{.rules = ir::KeyRules::values};
    std::vector<analysis::Scope::Entry> regrouped;
    for (const ast::GroupingKey& key : clause.keys) regrouped.push_back(add_key(key, group));
    collect_others(group, regrouped, span);
    std::optional<ir::Variable>& dataset = lowerer_.here().dataset;
    if (dataset && dataset != outer_dataset_) dataset = collect(*dataset, group, span);
    plan_.emplace_back(span, std::move(group));
    if (dataset && dataset != outer_dataset_) {
      dataset = lowerer_.add_let(plan_, "dataset",
                                 measure(ir::Measure::Kind::first, read(span, *dataset)));
    }
    for (const analysis::Scope::Entry& entry : regrouped) lowerer_.scope().declare(entry);
  }

  analysis::Scope::Entry add_key(const ast::GroupingKey& key, ir::Group& group) {
    const ast::Name& written = key.variable.name;
    const Name name = lowerer_.variable_name(written);
    const auto own = block_.entries();
    if (std::none_of(own.begin(), own.end(), [&](const auto& entry) {
          return entry.name == name && entry.is_variable();
        })) {
      throw Error("XQST0094", "no clause before `group by` binds ${}", name.display())
          .at(written.span);
    }
    const ir::Variable variable =
        lowerer_.add_variable(name.display(), {Type::any_atomic, Occurrence::optional});
    group.keys.push_back(
        {lowerer_.read_variable(written), variable, collation(key.collation, written.span)});
    return {name, variable};
  }

  // Each variable of the chain that is no key now holds its values from the whole group.
  void collect_others(ir::Group& group, std::vector<analysis::Scope::Entry>& regrouped,
                      SourceSpan span) {
    const auto own = block_.entries();
    for (const auto& entry : std::views::reverse(own)) {
      const auto is_same = [&](const auto& other) { return other.name == entry.name; };
      if (!entry.is_variable() || std::any_of(regrouped.begin(), regrouped.end(), is_same))
        continue;
      regrouped.push_back({entry.name, collect(entry.variable, group, span)});
    }
  }

  ir::Variable collect(ir::Variable variable, ir::Group& group, SourceSpan span) {
    const ir::VariableInfo info = lowerer_.program().info(variable);
    const ir::Variable all = lowerer_.add_variable(info.name, {.type = info.shape.type});
    group.aggregates.push_back({.value = read(span, variable), .variable = all});
    return all;
  }

  void lower(const ast::SparqlClause& clause, SourceSpan span) {
    lower_sparql_clause(clause, span, plan_, lowerer_);
  }
  void lower(const ast::SqlClause& clause, SourceSpan span) {
    lower_sql_clause(clause, span, plan_, lowerer_);
  }

  Lowerer& lowerer_;
  analysis::Scope::Block block_;
  std::optional<ir::Variable> outer_dataset_;
  Override<std::optional<ir::Variable>> dataset_;
  Override<Iteration*> iteration_;
  ir::Plan plan_;
  // Each with its place in the plan, the last one first.
  std::list<std::pair<std::size_t, Iteration>> iterations_;
};

}  // namespace

ir::Expr lower_form(const ast::FlworExpr& flwor, SourceSpan span, Lowerer& lowerer) {
  ClauseChain chain(lowerer);
  for (const ast::Clause& clause : flwor.clauses) {
    std::visit([&](const auto& form) { chain.add(form, clause.span); }, clause.form);
  }
  const auto* construct = std::get_if<ast::Template>(&flwor.result);
  ir::Expr result = construct != nullptr ? lower_template(*construct, {}, lowerer)
                                         : lowerer.lower(std::get<ast::Expr>(flwor.result));
  ir::Expr all = loop(span, chain.finish(span), std::move(result));
  if (construct == nullptr) return all;
  return {construct->span, ir::NewGraph{std::move(all), lowerer.here().statics}};
}

// `every` holds if no tuple fails.
ir::Expr lower_form(const ast::QuantifiedExpr& quantified, SourceSpan span, Lowerer& lowerer) {
  ClauseChain chain(lowerer);
  for (const ast::ForClause& binding : quantified.bindings)
    chain.add(binding, binding.input.span());
  ir::Expr condition = lowerer.lower(quantified.condition);
  ir::Plan plan = chain.finish(span);
  add_select(plan, quantified.every ? negation(std::move(condition)) : std::move(condition));
  ir::Expr found = has_tuple(span, std::move(plan));
  return quantified.every ? negation(std::move(found)) : std::move(found);
}

}  // namespace xsparql::lowering
