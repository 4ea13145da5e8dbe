#include "runtime/inference/working_set.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"

namespace xsparql::inference {
namespace {

constexpr TermId first_added_id = std::numeric_limits<TermId>::max() - 1;
constexpr std::size_t subjects_per_shard = 256;
constexpr std::size_t triples_per_shard = 512;

}  // namespace

WorkingSet::WorkingSet(const Dataset& base, const TripleIndex& graph)
    : base_(base),
      top_(annotations::widen(
          {}, base.domain() == nullptr ? *annotations::find_domain("crisp") : *base.domain())) {
  const Matches all = graph.match({});
  shards_.resize(std::bit_ceil(all.triples.size() / triples_per_shard));
  // The first round matches all of them, and so needs none as changes.
  for (const Triple& triple : all.triples) {
    const auto number = static_cast<AnnotationId>(known_count_++);
    shard_of(triple).numbers.emplace(triple, number);
    annotations_.push_back(all.annotations == nullptr ? Item()
                                                      : base.annotation(all.annotations[number]));
    known_.add(triple, number);
  }
  triples_.assign(all.triples.begin(), all.triples.end());
  is_pending_.resize(triples_.size());
}

TermView WorkingSet::term(TermId id) const {
  const std::size_t added = first_added_id - id;
  return added < added_terms_.size() ? view_of(added_terms_[added]) : base_.term(id);
}

TermId WorkingSet::find(const TermView& term) const {
  for (std::size_t i = 0; i < added_terms_.size(); ++i) {
    if (view_of(added_terms_[i]) == term) return first_added_id - static_cast<TermId>(i);
  }
  return base_.find(term);
}

TermId WorkingSet::intern(const Item& term) {
  if (const TermId id = id_of(term); id != no_term) return id;
  added_terms_.push_back(term);
  return id_of(term);
}

const Item& WorkingSet::annotation(AnnotationId id) const {
  return annotations_[id].is_absent() ? top_ : annotations_[id];
}

WorkingSet::Shard& WorkingSet::shard_of(const Triple& triple) {
  return shards_[(triple[subject_position] / subjects_per_shard) & (shards_.size() - 1)];
}

void WorkingSet::derive(const Triple& triple, Item annotation) {
  shard_of(triple).waiting.emplace_back(triple, std::move(annotation));
  if (++waiting_count_ * 2 == shards_.size() * triples_per_shard) record_waiting();
}

void WorkingSet::record_waiting() {
  for (Shard& shard : shards_) {
    heed_interruption();
    for (auto& [triple, annotation] : shard.waiting) record(triple, std::move(annotation));
    shard.waiting.clear();
  }
  waiting_count_ = 0;
}

void WorkingSet::record(const Triple& triple, Item annotation) {
  if (triples_.size() == std::numeric_limits<AnnotationId>::max()) {
    throw FatalError(Error("", "inference gives more than {} triples", triples_.size()));
  }
  const auto [entry, is_new] =
      shard_of(triple).numbers.try_emplace(triple, static_cast<AnnotationId>(triples_.size()));
  const AnnotationId number = entry->second;
  if (is_new) {
    triples_.push_back(triple);
    annotations_.push_back(std::move(annotation));
    is_pending_.push_back(false);
  } else {
    Item& known = annotations_[number];
    if (known.is_absent() || annotations::is_below(annotation, known)) return;
    known = annotations::oplus(known, annotation);
  }
  if (!is_pending_[number]) pending_.push_back(number);
  is_pending_[number] = true;
}

bool WorkingSet::start_round() {
  record_waiting();
  changed_ = {};
  for (const AnnotationId number : std::exchange(pending_, {})) {
    if (number >= known_count_) known_.add(triples_[number], number);
    changed_.add(triples_[number], number);
    is_pending_[number] = false;
  }
  known_count_ = triples_.size();
  return !changed_.empty();
}

void WorkingSet::write(const TermView& graph_name, QuadSink& sink) const {
  Quad quad{.graph = graph_name};
  std::vector<AnnotationId> numbers;
  // Shard by shard, so that the sink meets each subject while it still has it in the cache.
  for (const Shard& shard : shards_) {
    heed_interruption();
    numbers.clear();
    for (const auto& entry : shard.numbers) numbers.push_back(entry.second);
    std::sort(numbers.begin(), numbers.end());
    for (const AnnotationId number : numbers) {
      const Triple& triple = triples_[number];
      quad.subject = term(triple[subject_position]);
      quad.predicate = term(triple[predicate_position]);
      if (quad.subject.kind == TermKind::literal || quad.predicate.kind != TermKind::iri) continue;
      quad.object = term(triple[object_position]);
      quad.annotation = annotations_[number];
      sink.add(quad);
    }
  }
}

}  // namespace xsparql::inference
