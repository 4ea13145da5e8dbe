#include <algorithm>

#include "runtime/execution/operators/active_graph.hpp"
#include "runtime/execution/operators/pattern_order.hpp"
#include "runtime/execution/run.hpp"

// A basic graph pattern runs as index joins on ids. Only its results become items.
namespace xsparql::execution {
namespace {

using Ids = absl::InlinedVector<TermId, 12>;

// One triple pattern, in its place in the join order.
struct Lookup {
  enum class Use : std::uint8_t {
    key,     // The column is bound already.
    output,  // The triple binds it.
    repeat,  // An earlier position of the same triple binds it.
  };
  const TripleIndex* graph;
  std::array<std::size_t, 3> columns;
  std::array<Use, 3> uses;
  OptionalSlot annotation;
};

// How to match in one graph, with one set of columns given.
struct MatchPlan final : Object {
  Item graph;
  Ids constants;
  absl::InlinedVector<bool, 12> given;
  std::vector<Lookup> lookups;
  Item top;
};

// The state of one execution.
class PatternWalk {
 public:
  PatternWalk(const MatchPlan& plan, const ActiveGraph& graph, Ids& ids, Frame& frame,
              TupleConsumer found)
      : plan_(plan), graph_(graph), ids_(ids), frame_(frame), found_(found) {}

  Flow join(std::size_t depth) const {
    if (depth == plan_.lookups.size()) return found_();
    const Lookup& lookup = plan_.lookups[depth];
    Triple key{};
    for (std::size_t i = 0; i < 3; ++i) {
      if (lookup.uses[i] == Lookup::Use::key) key[i] = ids_[lookup.columns[i]];
    }
    const Matches matches = lookup.graph->match(key);
    for (std::size_t row = 0; row < matches.triples.size(); ++row) {
      if (!bind(lookup, matches.triples[row])) continue;
      if (lookup.annotation) {
        frame_[*lookup.annotation] = matches.annotations == nullptr
                                         ? plan_.top
                                         : graph_.dataset().annotation(matches.annotations[row]);
      }
      frame_.context.check_interrupt();
      if (join(depth + 1) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  bool bind(const Lookup& lookup, const Triple& triple) const {
    for (std::size_t i = 0; i < 3; ++i) {
      TermId& id = ids_[lookup.columns[i]];
      if (lookup.uses[i] == Lookup::Use::repeat && id != triple[i]) return false;
      id = triple[i];
    }
    return true;
  }

  const MatchPlan& plan_;
  const ActiveGraph& graph_;
  Ids& ids_;
  Frame& frame_;
  TupleConsumer found_;
};

class PatternMatch final : public TupleStage<PatternMatch> {
 public:
  PatternMatch(const ir::Match& match, Builder& builder)
      : patterns_(match.patterns), memory_(builder.add_memory()) {
    for (const ir::Match::Pattern& pattern : patterns_) {
      annotations_.push_back(builder.slot_if_read(pattern.annotation));
    }
    for (const ir::TermColumn& column : match.columns) columns_.emplace_back(column, builder);
    dataset_ = builder.build(match.dataset);
  }

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const ActiveGraph graph(dataset_->evaluate(frame));
    absl::InlinedVector<Choice, 4> choices;
    absl::InlinedVector<bool, 12> given(columns_.size());
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::optional<Sequence> terms =
          columns_[i].is_constant ? std::nullopt : columns_[i].allowed(frame);
      given[i] = terms || columns_[i].is_constant;
      if (terms) choices.push_back({i, ids_of(*terms, graph.dataset())});
      if (terms && choices.back().ids.empty()) return Flow::more;
    }

    auto& remembered = frame.run.memory<Ref<MatchPlan>>(memory_);
    if (!remembered || !remembered->graph.is_identical(graph.item()) ||
        remembered->given != given) {
      remembered = located(span(), [&] { return make_plan(graph, given, frame); });
    }
    const Ref<MatchPlan> plan = remembered;
    if (plan->lookups.empty()) return Flow::more;

    Ids ids = plan->constants;
    const auto found = [&] {
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        if (const OptionalSlot slot = columns_[i].slot) frame[*slot] = graph.dataset().item(ids[i]);
      }
      return consume();
    };
    return each_choice(choices, ids, PatternWalk(*plan, graph, ids, frame, found));
  }

 private:
  // The terms that a column is allowed this time.
  struct Choice {
    std::size_t column;
    absl::InlinedVector<TermId, 2> ids;
  };

  static absl::InlinedVector<TermId, 2> ids_of(const Sequence& terms, const Dataset& dataset) {
    absl::InlinedVector<TermId, 2> ids;
    for (const Item& term : terms) {
      if (const TermId id = dataset.id_of(term); id != no_term) ids.push_back(id);
    }
    return ids;
  }

  static Flow each_choice(std::span<const Choice> choices, Ids& ids, const PatternWalk& walk) {
    if (choices.empty()) return walk.join(0);
    for (const TermId id : choices.front().ids) {
      ids[choices.front().column] = id;
      if (each_choice(choices.subspan(1), ids, walk) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  // It has no look-ups if the dataset lacks one of the constants.
  Ref<MatchPlan> make_plan(const ActiveGraph& graph, const absl::InlinedVector<bool, 12>& given,
                           Frame& frame) const {
    Ref<MatchPlan> plan = make<MatchPlan>();
    plan->graph = graph.item();
    plan->given = given;
    plan->constants.resize(columns_.size());
    std::vector<ColumnState> states;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].is_constant) {
        plan->constants[i] = graph.dataset().id_of(columns_[i].required->evaluate(frame).first());
        if (plan->constants[i] == no_term) return plan;
      }
      states.push_back({given[i], plan->constants[i]});
    }
    for (const std::size_t index : order_patterns(patterns_, states, graph)) {
      plan->lookups.push_back(make_lookup(index, graph, states));
      if (annotations_[index]) plan->top = graph.top();
    }
    return plan;
  }

  Lookup make_lookup(std::size_t index, const ActiveGraph& graph,
                     std::vector<ColumnState>& states) const {
    Lookup lookup{.graph = &graph.index(patterns_[index]),
                  .columns = patterns_[index].columns,
                  .annotation = annotations_[index]};
    for (std::size_t i = 0; i < 3; ++i) {
      lookup.uses[i] = states[lookup.columns[i]].is_bound ? Lookup::Use::key : Lookup::Use::output;
    }
    for (std::size_t i = 0; i < 3; ++i) {
      const bool was_bound = std::exchange(states[lookup.columns[i]].is_bound, true);
      if (was_bound && lookup.uses[i] == Lookup::Use::output) lookup.uses[i] = Lookup::Use::repeat;
    }
    return lookup;
  }

  std::span<const ir::Match::Pattern> patterns_;
  std::size_t memory_;
  std::vector<OptionalSlot> annotations_;
  std::vector<TermColumn> columns_;
  EvaluatorPtr dataset_;
};

}  // namespace

StagePtr build_stage(const ir::Match& match, Builder& builder) {
  return std::make_unique<PatternMatch>(match, builder);
}

}  // namespace xsparql::execution
