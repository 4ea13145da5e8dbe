#include "runtime/execution/operators/pattern_lookup.hpp"

#include <algorithm>

namespace xsparql::execution {
namespace {

constexpr std::size_t fewest_requests_for_directory = 32;
// A request to a store file may well read pages that nothing else needs.
constexpr std::size_t rows_for_one_request = 256;
constexpr std::size_t words_for_one_request = 64;

Matches with_object(const Matches& of_subject, TermId object) {
  const std::span<const Triple> triples = of_subject.triples;
  const auto found =
      std::partition_point(triples.begin(), triples.end(),
                           [&](const Triple& triple) { return triple[object_position] < object; });
  if (found == triples.end() || (*found)[object_position] != object) return {};
  return of_subject.part(static_cast<std::size_t>(found - triples.begin()), 1);
}

}  // namespace

PatternLookup::PatternLookup(const TripleIndex& graph, const ir::Match::Pattern& pattern,
                             std::optional<std::size_t> annotation_column,
                             std::span<ColumnState> states)
    : graph_(graph),
      columns_(pattern.columns),
      annotation_column_(annotation_column),
      repeats_column_(columns_[0] == columns_[1] || columns_[0] == columns_[2] ||
                      columns_[1] == columns_[2]) {
  std::array<bool, 3> varies{};
  for (std::size_t i = 0; i < 3; ++i) {
    constants_[i] = states[columns_[i]].constant;
    is_bound_[i] = states[columns_[i]].is_bound;
    varies[i] = is_bound_[i] && constants_[i] == no_term;
  }
  for (const std::size_t column : columns_) states[column].is_bound = true;
  is_scan_ = varies == std::array<bool, 3>{};
  if (is_scan_ || constants_[predicate_position] == no_term) return;
  leading_ = varies[subject_position] ? subject_position : object_position;
  narrows_by_object_ = varies[subject_position] && varies[object_position];
  due_ = fewest_requests_for_directory;
}

void PatternLookup::find(std::span<const TermId> rows, std::size_t width, Matches* matches) const {
  const RowDirectory* directory = directory_.load(std::memory_order_acquire);
  if (directory == nullptr) {
    for (std::size_t at = 0; at < rows.size(); at += width) *matches++ = ask_graph(&rows[at]);
    return;
  }
  Matches* next = matches;
  for (std::size_t at = columns_[leading_]; at < rows.size(); at += width) {
    *next = directory->find(rows[at]);
    __builtin_prefetch(next++->triples.data());
  }
  if (!narrows_by_object_) return;
  for (std::size_t at = columns_[object_position]; at < rows.size(); at += width, ++matches) {
    *matches = with_object(*matches, rows[at]);
  }
}

Matches PatternLookup::ask_graph(const TermId* ids) const {
  if (due_.load(std::memory_order_relaxed) != 0) consider_directory(++requests_);
  Triple key{};
  for (std::size_t i = 0; i < 3; ++i) key[i] = is_bound_[i] ? ids[columns_[i]] : no_term;
  return graph_.match(key);
}

void PatternLookup::expect(std::size_t times) const { consider_directory(requests_ * times); }

void PatternLookup::consider_directory(std::size_t requests) const {
  // One thread takes the work on, and the others go on without waiting for it.
  std::size_t due = due_.load(std::memory_order_relaxed);
  if (due == 0 || requests < due || !due_.compare_exchange_strong(due, 0)) return;
  const auto postpones_until = [&](std::size_t later) {
    if (requests < later) due_ = later;
    return requests < later;
  };
  if (postpones_until(graph_.count(constants_) / rows_for_one_request)) return;
  const std::optional<Matches> rows = graph_.match_by(leading_, constants_);
  if (!rows || rows->triples.empty()) return;
  if (postpones_until(RowDirectory::count_words(*rows, leading_) / words_for_one_request)) return;
  own_directory_ = std::make_unique<RowDirectory>(*rows, leading_);
  directory_.store(own_directory_.get(), std::memory_order_release);
}

}  // namespace xsparql::execution
