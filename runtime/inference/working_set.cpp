#include "runtime/inference/working_set.hpp"

#include <limits>

#include "runtime/model/error.hpp"

namespace xsparql::inference {
namespace {

constexpr TermId first_added_id = std::numeric_limits<TermId>::max() - 1;

}  // namespace

WorkingSet::WorkingSet(const Dataset& base, const TripleIndex& graph)
    : base_(base),
      top_(annotations::widen(
          {}, base.domain() == nullptr ? *annotations::find_domain("crisp") : *base.domain())) {
  const Matches all = graph.match({});
  numbers_.reserve(all.triples.size() * 2);
  for (std::size_t i = 0; i < all.triples.size(); ++i) {
    derive(all.triples[i],
           all.annotations == nullptr ? Item() : base.annotation(all.annotations[i]));
  }
  // The first round matches all of them, and so needs no changes.
  for (; known_count_ < triples_.size(); ++known_count_)
    known_.add(triples_[known_count_], static_cast<AnnotationId>(known_count_));
  pending_.clear();
  is_pending_.assign(triples_.size(), false);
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

void WorkingSet::derive(const Triple& triple, Item annotation) {
  if (triples_.size() == std::numeric_limits<AnnotationId>::max()) {
    throw FatalError(Error("", "inference gives more than {} triples", triples_.size()));
  }
  const auto [entry, is_new] =
      numbers_.try_emplace(triple, static_cast<AnnotationId>(triples_.size()));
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
  for (std::size_t i = 0; i < triples_.size(); ++i) {
    quad.subject = term(triples_[i][subject_position]);
    quad.predicate = term(triples_[i][predicate_position]);
    if (quad.subject.kind == TermKind::literal || quad.predicate.kind != TermKind::iri) continue;
    quad.object = term(triples_[i][object_position]);
    quad.annotation = annotations_[i];
    sink.add(quad);
  }
}

}  // namespace xsparql::inference
