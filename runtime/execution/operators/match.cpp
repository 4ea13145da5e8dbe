#include <algorithm>

#include "runtime/execution/operators/active_graph.hpp"
#include "runtime/execution/operators/pattern_join.hpp"
#include "runtime/execution/operators/pattern_order.hpp"
#include "runtime/execution/run.hpp"

// A basic graph pattern runs as index joins on ids. Only its results become items.
namespace xsparql::execution {
namespace {

// How to match in one graph, with one set of columns given.
struct MatchPlan {
  Item graph;
  absl::InlinedVector<std::size_t, 4> given;
  // A row with the constants. After the columns of terms it has those of annotations.
  IdRow constants;
  // None if the dataset lacks one of the constants.
  std::vector<std::unique_ptr<PatternLookup>> lookups;
  // What every triple has, if the dataset has no annotations.
  Item top;
};

class PatternMatch final : public TupleStage<PatternMatch> {
 public:
  PatternMatch(const ir::Match& match, Builder& builder)
      : patterns_(match.patterns), memory_(builder.add_memory()) {
    for (const ir::Match::Pattern& pattern : patterns_) {
      std::optional<std::size_t>& column = annotation_columns_.emplace_back();
      if (const OptionalSlot slot = builder.slot_if_read(pattern.annotation)) {
        column = match.columns.size() + annotations_.size();
        annotations_.push_back({*column, *slot});
      }
    }
    for (const ir::TermColumn& source : match.columns) {
      const TermColumn& column = columns_.emplace_back(source, builder);
      if (column.slot) terms_.push_back({columns_.size() - 1, *column.slot});
      if (column.required && !column.is_constant) inputs_.push_back(columns_.size() - 1);
    }
    dataset_ = builder.build(match.dataset);
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const Sequence graph = dataset_->evaluate(frame);
    const auto& dataset = graph.first().object<Dataset>();
    Choices choices;
    for (const std::size_t column : inputs_) {
      const std::optional<Sequence> terms = columns_[column].allowed(frame);
      if (terms && choices.emplace_back(column, *terms, dataset).ids.empty()) return Flow::more;
    }
    const std::shared_ptr<const MatchPlan> plan = plan_for(graph.first(), choices, frame);
    if (plan->lookups.empty()) return Flow::more;

    const auto found = [&](const TermId* ids) {
      for (const auto& [column, slot] : terms_) frame[slot] = dataset.item(ids[column]);
      for (const auto& [column, slot] : annotations_) {
        frame[slot] = plan->top.is_absent() ? dataset.annotation(ids[column]) : plan->top;
      }
      return consume();
    };
    IdRow ids = plan->constants;
    return each_choice(choices, ids,
                       [&] { return join_patterns(plan->lookups, ids, frame.context, found); });
  }

 private:
  struct Output {
    std::size_t column;
    Slot slot;
  };

  // The terms that a column is allowed this time.
  struct Choice {
    Choice(std::size_t index, const Sequence& terms, const Dataset& dataset) : column(index) {
      for (const Item& term : terms.items()) {
        if (const TermId id = dataset.id_of(term); id != no_term) ids.push_back(id);
      }
    }

    std::size_t column;
    absl::InlinedVector<TermId, 2> ids;
  };
  using Choices = absl::InlinedVector<Choice, 4>;

  static Flow each_choice(std::span<const Choice> choices, IdRow& ids,
                          absl::FunctionRef<Flow()> join) {
    if (choices.empty()) return join();
    for (const TermId id : choices.front().ids) {
      ids[choices.front().column] = id;
      if (each_choice(choices.subspan(1), ids, join) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  // A recursive call may replace the remembered plan while this one is still in use.
  std::shared_ptr<const MatchPlan> plan_for(const Item& graph, const Choices& choices,
                                            Frame& frame) const {
    auto& last = frame.run.memory<std::shared_ptr<const MatchPlan>>(memory_);
    if (!last || !last->graph.is_identical(graph) ||
        !std::equal(
            choices.begin(), choices.end(), last->given.begin(), last->given.end(),
            [](const Choice& choice, std::size_t column) { return choice.column == column; })) {
      last = located(span(), [&] { return make_plan(ActiveGraph(graph), choices, frame); });
    }
    return last;
  }

  std::shared_ptr<MatchPlan> make_plan(const ActiveGraph& graph, const Choices& choices,
                                       Frame& frame) const {
    auto plan = std::make_shared<MatchPlan>();
    plan->graph = graph.item();
    plan->constants.resize(columns_.size() + annotations_.size());
    std::vector<ColumnState> states(columns_.size());
    for (const Choice& choice : choices) {
      plan->given.push_back(choice.column);
      states[choice.column].is_bound = true;
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!columns_[i].is_constant) continue;
      plan->constants[i] = graph.dataset().id_of(columns_[i].required->evaluate(frame).first());
      if (plan->constants[i] == no_term) return plan;
      states[i] = {.is_bound = true, .constant = plan->constants[i]};
    }
    for (const std::size_t index : order_patterns(patterns_, states, graph)) {
      plan->lookups.push_back(std::make_unique<PatternLookup>(
          graph.index(patterns_[index]), patterns_[index], annotation_columns_[index], states));
    }
    if (!annotations_.empty() && graph.dataset().domain() == nullptr) plan->top = graph.top();
    return plan;
  }

  std::span<const ir::Match::Pattern> patterns_;
  std::size_t memory_;
  std::vector<TermColumn> columns_;
  std::vector<std::size_t> inputs_;  // The columns whose terms an expression may give.
  std::vector<Output> terms_;
  std::vector<Output> annotations_;
  std::vector<std::optional<std::size_t>> annotation_columns_;  // By pattern.
  EvaluatorPtr dataset_;
};

}  // namespace

StagePtr build_stage(const ir::Match& match, Builder& builder) {
  return std::make_unique<PatternMatch>(match, builder);
}

}  // namespace xsparql::execution
