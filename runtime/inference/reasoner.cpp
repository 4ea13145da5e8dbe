#include "runtime/inference/reasoner.hpp"

#include "runtime/execution/run.hpp"
#include "runtime/inference/working_set.hpp"

namespace xsparql::inference {
namespace {

// Takes what a rule's function gives, match after match.
class Conclusions final : public execution::Receiver {
 public:
  Conclusions(const ir::RuleSet::Rule& rule, WorkingSet& set)
      : set_(set), premises_(rule.annotations), last_(rule.conclusions * 3), constants_(last_) {}

  Flow item(const Item& item) override {
    if (premises_seen_ < premises_) {
      ++premises_seen_;
      if (!annotations::is_top(item)) annotation_ = annotations::otimes(annotation_, item);
      return Flow::more;
    }
    triple_[terms_seen_ % 3] = set_.holds(item) ? item.extra() : constant(item);
    if (++terms_seen_ % 3 == 0 && !annotations::is_bottom(annotation_))
      set_.derive(triple_, annotation_);
    if (terms_seen_ == last_) {
      premises_seen_ = terms_seen_ = 0;
      annotation_ = {};
    }
    return Flow::more;
  }

 private:
  TermId constant(const Item& term) {
    TermId& id = constants_[terms_seen_];
    if (id == no_term) id = set_.intern(term);
    return id;
  }

  WorkingSet& set_;
  std::size_t premises_;
  std::size_t last_;
  std::vector<TermId> constants_;
  std::size_t premises_seen_ = 0;
  std::size_t terms_seen_ = 0;
  Item annotation_;
  Triple triple_{};
};

void apply_rule(const ir::RuleSet::Rule& rule, std::size_t function, WorkingSet& set,
                execution::Run& run) {
  if (rule.conclusions == 0) return;
  Conclusions conclusions(rule, set);
  execution::Slots arguments{set.active()};
  execution::push_routine(run.executable().functions[function], arguments, run, conclusions);
}

}  // namespace

void Reasoner::close(const Dataset& dataset, DatasetBuilder& builder, Context& context) const {
  const auto close_graph = [&](TermId name) {
    const Ref<WorkingSet> set = make<WorkingSet>(dataset, *dataset.graph(name));
    set->pin();  // No item of it outlives a round.
    {
      execution::Run run(executable_, context);
      for (const ir::RuleSet::Rule& rule : rules_.rules) apply_rule(rule, rule.whole, *set, run);
    }
    while (set->start_round()) {
      // A run plans its joins once, so each round gets one for the counts that it has.
      execution::Run run(executable_, context);
      for (const ir::RuleSet::Rule& rule : rules_.rules) {
        for (const std::size_t function : rule.incremental) apply_rule(rule, function, *set, run);
      }
    }
    set->write(name == no_term ? TermView() : dataset.term(name), builder);
  };
  close_graph(no_term);
  for (const TermId name : dataset.graph_names()) {
    builder.add_graph(dataset.term(name));
    close_graph(name);
  }
}

}  // namespace xsparql::inference
