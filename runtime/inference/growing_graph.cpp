#include "runtime/inference/growing_graph.hpp"

#include <absl/container/flat_hash_set.h>

namespace xsparql::inference {
namespace {

std::uint64_t pair_key(TermId subject, TermId object) {
  return (std::uint64_t{subject} << 32U) | object;
}

}  // namespace

void GrowingGraph::Rows::add(const Triple& triple, AnnotationId number) {
  triples.push_back(triple);
  numbers.push_back(number);
}

Matches GrowingGraph::Partition::match(TermId subject, TermId object) const {
  const bool by_subject = subject != no_term;
  const bool by_object = object != no_term;
  if (!by_subject && !by_object) return rows.matches();
  Index& index = indexes[by_subject && by_object ? 2 : static_cast<std::size_t>(by_object)];
  for (; index.size < rows.triples.size(); ++index.size) {
    const Triple& triple = rows.triples[index.size];
    const std::uint64_t key = pair_key(by_subject ? triple[subject_position] : no_term,
                                       by_object ? triple[object_position] : no_term);
    index.buckets[key].add(triple, rows.numbers[index.size]);
  }
  const auto found = index.buckets.find(pair_key(subject, object));
  return found == index.buckets.end() ? Matches() : found->second.matches();
}

void GrowingGraph::add(const Triple& triple, AnnotationId number) {
  all_.rows.add(triple, number);
  by_predicate_[triple[predicate_position]].rows.add(triple, number);
}

const GrowingGraph::Partition* GrowingGraph::partition(TermId predicate) const {
  if (predicate == no_term) return &all_;
  const auto found = by_predicate_.find(predicate);
  return found == by_predicate_.end() ? nullptr : &found->second;
}

Matches GrowingGraph::match(const Triple& pattern) const {
  const Partition* rows = partition(pattern[predicate_position]);
  return rows == nullptr ? Matches()
                         : rows->match(pattern[subject_position], pattern[object_position]);
}

std::size_t GrowingGraph::distinct(Position position, TermId predicate) const {
  constexpr std::size_t sample_size = 512;
  if (position == predicate_position) return predicate == no_term ? by_predicate_.size() : 1;
  const Partition* part = partition(predicate);
  if (part == nullptr) return 0;
  const std::vector<Triple>& triples = part->rows.triples;
  const Index& index = part->indexes[position == subject_position ? 0 : 1];
  if (index.size == triples.size()) return index.buckets.size();

  const std::size_t stride = (triples.size() / sample_size) + 1;
  absl::flat_hash_set<TermId> seen;
  for (std::size_t i = 0; i < triples.size(); i += stride) seen.insert(triples[i][position]);
  // If a sample repeats itself, it has most of the terms.
  return seen.size() * 2 * stride < triples.size() ? seen.size() : seen.size() * stride;
}

}  // namespace xsparql::inference
