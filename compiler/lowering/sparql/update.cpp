#include "compiler/lowering/sparql/pattern_context.hpp"
#include "compiler/lowering/templates.hpp"
#include "compiler/lowering/terms.hpp"
#include "runtime/model/term.hpp"

// Datasets never change, so each operation of an update makes the next one from the last.
namespace xsparql::lowering {
namespace {

class OperationLowerer {
 public:
  OperationLowerer(const ast::UpdateOperation& operation, ir::Variable dataset, Lowerer& lowerer)
      : span_(operation.span), dataset_(dataset), lowerer_(lowerer) {}

  ir::Expr operator()(const ast::Modify& modify) const {
    const analysis::Scope::Block block(lowerer_.scope());
    TemplateRules rules{.allows_unknown_variables = true};
    if (modify.with) rules.default_graph = iri_item(constant_iri(*modify.with, lowerer_));

    // Both templates see the same solutions, so these are found once and kept.
    ir::Plan before;
    PatternContext context(span_, lowerer_, before,
                           lowerer_.add_let(before, "dataset", matched_dataset(modify)));
    Solutions where = lower_pattern(modify.where.value(), context);
    std::vector<Name> names;
    std::vector<ir::Expr> values;
    for (const Binding& binding : where.bindings) {
      if (is_hidden(binding.name)) continue;
      names.push_back(binding.name);
      values.push_back(read(span_, binding.variable));
    }
    const ir::Variable rows = lowerer_.add_let(
        before, "solutions",
        loop(span_, std::move(where.plan), lowerer_.call("op:array", span_, std::move(values))));
    ir::Expr removed = instantiate(modify.removed, rules, rows, names);
    ir::Expr inserted = instantiate(modify.inserted, rules, rows, names);
    return loop(
        span_, std::move(before),
        lowerer_.call("op:modify", span_, dataset(), std::move(removed), std::move(inserted)));
  }

  ir::Expr operator()(const ast::Load& load) const {
    return lowerer_.call("op:load", span_, dataset(), iri(load.source),
                         load.into ? iri(*load.into) : nothing(span_));
  }

  ir::Expr operator()(const ast::ManageGraph& manage) const {
    using Action = ast::ManageGraph::Action;
    using Kind = ast::GraphTarget::Kind;
    if (manage.action == Action::create)
      return lowerer_.call("op:create", span_, dataset(), name_of(manage.target));
    const Kind kind = manage.target.kind;
    ir::Expr named = kind == Kind::named || kind == Kind::all
                         ? lowerer_.call("op:graph-names", span_, dataset())
                         : name_of(manage.target);
    return lowerer_.call(
        manage.action == Action::clear ? "op:clear" : "op:drop", span_, dataset(),
        constant(span_, Item::boolean(kind == Kind::default_graph || kind == Kind::all)),
        std::move(named));
  }

  ir::Expr operator()(const ast::TransferGraph& transfer) const {
    using Action = ast::TransferGraph::Action;
    std::string_view function = transfer.action == Action::add ? "op:add" : "op:copy";
    if (transfer.action == Action::move) function = "op:move";
    return lowerer_.call(function, span_, dataset(), name_of(transfer.from), name_of(transfer.to));
  }

  // The graph value of a template that has no variables.
  ir::Expr data(const ast::Template& statements) const {
    return instantiate(statements, {}, std::nullopt, {});
  }

 private:
  ir::Expr dataset() const { return read(span_, dataset_); }
  ir::Expr iri(const ast::Term& term) const {
    return constant(term.span(), iri_item(constant_iri(term, lowerer_)));
  }
  // Empty for the default graph.
  ir::Expr name_of(const ast::GraphTarget& target) const {
    return target.graph ? iri(*target.graph) : nothing(span_);
  }

  ir::Expr matched_dataset(const ast::Modify& modify) const {
    std::vector<ir::Expr> defaults;
    std::vector<ir::Expr> named;
    for (const ast::DatasetClause& clause : modify.dataset)
      (clause.named ? named : defaults).push_back(iri(clause.source));
    if (modify.dataset.empty()) {
      if (!modify.with) return dataset();
      defaults.push_back(iri(*modify.with));
      named.push_back(lowerer_.call("op:graph-names", span_, dataset()));
    }
    return lowerer_.call("op:using", span_, dataset(), concat(span_, std::move(defaults)),
                         concat(span_, std::move(named)));
  }

  ir::Expr instantiate(const ast::Template& construct, const TemplateRules& rules,
                       std::optional<ir::Variable> rows, const std::vector<Name>& names) const {
    const analysis::Scope::Block block(lowerer_.scope());
    ir::Plan plan;
    if (rows) {
      const ir::Variable row = lowerer_.add_for(plan, "solution", read(span_, *rows));
      std::int64_t column = 0;
      for (const Name name : names) {
        ir::Expr value = lowerer_.call("op:lookup", span_, read(span_, row),
                                       constant(span_, Item::integer(++column)));
        lowerer_.scope().declare({name, lowerer_.add_let(plan, name.display(), std::move(value))});
      }
    }
    return lower_graph_per_solution(construct, rules, std::move(plan), lowerer_);
  }

  SourceSpan span_;
  ir::Variable dataset_;
  Lowerer& lowerer_;
};

class UpdateLowerer {
 public:
  explicit UpdateLowerer(Lowerer& lowerer)
      : lowerer_(lowerer),
        dataset_(lowerer.add_let(plan_, "dataset", lowerer.call("op:default-dataset", {}))) {}

  void add(const ast::UpdateOperation& operation) {
    const auto* modify = std::get_if<ast::Modify>(&operation.form);
    if (modify != nullptr && !modify->where) {
      const OperationLowerer lowerer(operation, dataset_, lowerer_);
      removed_.push_back(lowerer.data(modify->removed));
      inserted_.push_back(lowerer.data(modify->inserted));
      return;
    }
    apply_data();
    ir::Expr next = std::visit(OperationLowerer(operation, dataset_, lowerer_), operation.form);
    if (operation.silent) next = lowerer_.on_error(std::move(next), read(operation.span, dataset_));
    dataset_ = lowerer_.add_let(plan_, "dataset", std::move(next));
  }

  ir::Expr finish() && {
    apply_data();
    return loop({}, std::move(plan_), read({}, dataset_));
  }

 private:
  // DATA operations do not read the dataset, so a run of them needs only one new one.
  void apply_data() {
    if (removed_.empty()) return;
    const SourceSpan span = removed_.front().span();
    dataset_ = lowerer_.add_let(plan_, "dataset",
                                lowerer_.call("op:modify", span, read(span, dataset_),
                                              concat(span, std::exchange(removed_, {})),
                                              concat(span, std::exchange(inserted_, {}))));
  }

  Lowerer& lowerer_;
  ir::Plan plan_;
  ir::Variable dataset_;
  std::vector<ir::Expr> removed_;
  std::vector<ir::Expr> inserted_;
};

}  // namespace

ir::Expr lower_update(Lowerer& lowerer) {
  UpdateLowerer update(lowerer);
  auto statics = lowerer.module().update_statics.begin();
  for (const ast::Declaration& declaration : lowerer.module().syntax.declarations) {
    const auto* operation = std::get_if<ast::UpdateOperation>(&declaration.form);
    if (operation == nullptr) continue;
    lowerer.enter(**statics++);
    update.add(*operation);
  }
  return std::move(update).finish();
}

}  // namespace xsparql::lowering
