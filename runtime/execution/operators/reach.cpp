#include <algorithm>
#include <deque>

#include "runtime/execution/operators/active_graph.hpp"

namespace xsparql::execution {
namespace {

struct Hop {
  Hop(const ir::Reach::Hop& hop, Builder& builder)
      : to(builder.build(hop.to)),
        annotation(builder.build(hop.annotation)),
        plan(builder.build(hop.plan)),
        from(builder.slot(hop.from)) {}

  EvaluatorPtr to;
  EvaluatorPtr annotation;
  Pipeline plan;
  Slot from;
};

// The terms that one start reaches, breadth first, each with the ⊕ of its routes.
class Traversal {
 public:
  struct Reached {
    TermId term;
    Item annotation;
  };

  Traversal(const ir::Reach& reach, const Hop& hop, const Dataset& dataset, Frame& frame)
      : reach_(reach), hop_(hop), dataset_(dataset), frame_(frame) {}

  std::vector<Reached> from(TermId start) && {
    if (reach_.reflexive) arrive(start, {});
    pending_.clear();
    leave(start, {});
    for (; reach_.transitive && !pending_.empty(); pending_.pop_front()) {
      const Reached next = reached_[pending_.front()];
      leave(next.term, next.annotation);
    }
    return std::move(reached_);
  }

 private:
  void leave(TermId term, const Item& route) {
    frame_[hop_.from] = dataset_.item(term);
    hop_.plan.run(frame_, [&] {
      const TermId next = dataset_.id_of(hop_.to->evaluate(frame_).first());
      const Item step = hop_.annotation ? hop_.annotation->evaluate(frame_).take_first() : Item();
      arrive(next, annotations::otimes(route, step));
      return Flow::more;
    });
  }

  // A term is left again only if the new route adds to what is known of it.
  void arrive(TermId term, Item route) {
    if (annotations::is_bottom(route)) return;
    const auto [entry, is_new] = places_.try_emplace(term, reached_.size());
    if (is_new) {
      reached_.push_back({term, std::move(route)});
    } else {
      Item& known = reached_[entry->second].annotation;
      if (annotations::is_below(route, known)) return;
      known = annotations::oplus(known, route);
    }
    pending_.push_back(entry->second);
  }

  const ir::Reach& reach_;
  const Hop& hop_;
  const Dataset& dataset_;
  Frame& frame_;
  std::vector<Reached> reached_;
  absl::flat_hash_map<TermId, std::size_t> places_;
  std::deque<std::size_t> pending_;
};

bool is_node_of(const TripleIndex& graph, TermId term) {
  return term != no_term && (!graph.match({term, no_term, no_term}).triples.empty() ||
                             !graph.match({no_term, no_term, term}).triples.empty());
}

Sequence nodes_of(const ActiveGraph& graph) {
  Sequence nodes;
  absl::flat_hash_set<TermId> seen;
  for (const Triple& triple : graph.index().match({}).triples) {
    for (const TermId term : {triple[subject_position], triple[object_position]}) {
      if (seen.insert(term).second) nodes.push_back(graph.dataset().item(term));
    }
  }
  return nodes;
}

class PathClosure final : public TupleStage<PathClosure> {
 public:
  PathClosure(const ir::Reach& reach, Builder& builder)
      : reach_(reach),
        annotation_(builder.slot_if_read(reach.annotation)),
        subject_(reach.subject, builder),
        object_(reach.object, builder),
        forward_(reach.forward, builder),
        backward_(reach.backward, builder),
        dataset_(builder.build(reach.dataset)) {}

  Flow expand(Frame& frame, TupleConsumer consume) const {
    const ActiveGraph graph(dataset_->evaluate(frame));
    const std::optional<Sequence> subjects = subject_.allowed(frame);
    const std::optional<Sequence> objects = object_.allowed(frame);
    const bool goes_back = objects && !subjects;
    const Search search{.graph = graph,
                        .hop = goes_back ? backward_ : forward_,
                        .start_slot = goes_back ? object_.slot : subject_.slot,
                        .end_slot = goes_back ? subject_.slot : object_.slot,
                        .ends = goes_back ? subjects : objects,
                        .trusts_start = reach_.anchored || (!subjects && !objects)};
    const std::optional<Sequence>& given = goes_back ? objects : subjects;
    for (const Item& start : given ? *given : nodes_of(graph)) {
      if (search_from(start, search, frame, consume) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  struct Search {
    const ActiveGraph& graph;
    const Hop& hop;
    OptionalSlot start_slot;
    OptionalSlot end_slot;
    const std::optional<Sequence>& ends;
    bool trusts_start;
  };

  Flow search_from(const Item& start, const Search& search, Frame& frame,
                   TupleConsumer consume) const {
    const auto give = [&](const Item& end, const Item& annotation) {
      const auto is_end = [&](const Item& allowed) { return same_term(allowed, end); };
      if (search.ends && std::none_of(search.ends->begin(), search.ends->end(), is_end)) {
        return Flow::more;
      }
      assign(frame, search.start_slot, start);
      assign(frame, search.end_slot, end);
      if (annotation_)
        frame[*annotation_] = annotation.is_absent() ? search.graph.top() : annotation;
      return consume();
    };
    const Dataset& dataset = search.graph.dataset();
    const TermId id = dataset.id_of(start);
    if (!search.trusts_start && !is_node_of(search.graph.index(), id)) return Flow::more;
    if (id == no_term) return reach_.reflexive ? give(start, {}) : Flow::more;
    for (const auto& [end, annotation] : Traversal(reach_, search.hop, dataset, frame).from(id)) {
      if (give(dataset.item(end), annotation) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  const ir::Reach& reach_;
  OptionalSlot annotation_;
  TermColumn subject_;
  TermColumn object_;
  Hop forward_;
  Hop backward_;
  EvaluatorPtr dataset_;
};

}  // namespace

StagePtr build_stage(const ir::Reach& reach, Builder& builder) {
  return std::make_unique<PathClosure>(reach, builder);
}

}  // namespace xsparql::execution
