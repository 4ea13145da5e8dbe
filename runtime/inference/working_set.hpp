#pragma once

#include <deque>

#include "runtime/inference/growing_graph.hpp"

namespace xsparql::inference {

// One graph of a dataset with all that has been derived from it so far, as the rules see it. The
// graph `changed_triples` has those that the last round added or whose annotation it raised.
class WorkingSet final : public Dataset {
 public:
  WorkingSet(const Dataset& base, const TripleIndex& graph);

  // Gives the term an id if the base has none for it.
  TermId intern(const Item& term);
  // Matching sees a new triple only from the next round on.
  void derive(const Triple& triple, Item annotation);
  // Returns whether anything has changed since the last call.
  bool start_round();
  // Leaves out what is no RDF: a literal as subject, or a predicate that is no IRI.
  void write(const TermView& graph_name, QuadSink& sink) const;

  TermView term(TermId id) const override;
  TermId find(const TermView& term) const override;
  const TripleIndex* graph(TermId name) const override {
    return name == no_term ? &known_ : &changed_;
  }
  std::span<const TermId> graph_names() const override { return {}; }
  const annotations::Domain* domain() const override { return base_.domain(); }
  const Item& annotation(AnnotationId id) const override;

 private:
  // The triples of neighbouring subjects. Conclusions wait here and are recorded shard by shard,
  // because one large table would miss the processor's cache on each of them.
  struct Shard {
    absl::flat_hash_map<Triple, AnnotationId> numbers;
    std::vector<std::pair<Triple, Item>> waiting;
  };

  Shard& shard_of(const Triple& triple);
  void record(const Triple& triple, Item annotation);
  void record_waiting();

  const Dataset& base_;
  // The few terms that only rules mention. They are numbered down from the largest id.
  std::deque<Item> added_terms_;
  Item top_;

  std::vector<Shard> shards_;
  std::size_t waiting_count_ = 0;

  // Each triple has a number, which indexes the three lists.
  std::vector<Triple> triples_;
  std::vector<Item> annotations_;
  std::vector<bool> is_pending_;

  std::vector<AnnotationId> pending_;
  std::size_t known_count_ = 0;
  GrowingGraph known_;
  GrowingGraph changed_;
};

}  // namespace xsparql::inference
