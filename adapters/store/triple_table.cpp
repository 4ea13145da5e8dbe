#include "adapters/store/triple_table.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

namespace xsparql::store {
namespace {

constexpr std::size_t statistics_flag = all_orders.size();
constexpr std::size_t most_rows_to_scan = 16;
constexpr std::size_t most_rows_to_count = 64;

// By Order.
constexpr std::array<std::array<Position, 3>, all_orders.size()> order_positions{{
    {subject_position, predicate_position, object_position},
    {predicate_position, subject_position, object_position},
    {object_position, predicate_position, subject_position},
    {object_position, subject_position, predicate_position},
}};

// The order that starts with the pattern's terms.
Order order_for(const Triple& pattern) {
  const bool has_predicate = pattern[predicate_position] != no_term;
  const bool has_object = pattern[object_position] != no_term;
  if (pattern[subject_position] != no_term) return has_object && !has_predicate ? osp : spo;
  if (has_object) return ops;
  return has_predicate ? pso : spo;
}

struct RowRange {
  std::size_t first = 0;
  std::size_t last = 0;
};

RowRange range_at(const Column<RowIndex>& starts, std::size_t key) {
  if (key + 1 >= starts.size()) return {};
  const auto bounds = starts.between(key, key + 2);
  return {bounds[0], bounds[1]};
}

// Goes by index, so that of a file only the blocks on the way are read.
template <class T, class IsBefore>
std::size_t first_not(const Column<T>& column, RowRange range, IsBefore is_before) {
  while (range.first < range.last) {
    const std::size_t middle = range.first + (range.last - range.first) / 2;
    if (is_before(column[middle])) {
      range.first = middle + 1;
    } else {
      range.last = middle;
    }
  }
  return range.first;
}

// The rows with this term, among rows that are sorted by that position.
RowRange narrow(const Column<Triple>& triples, RowRange range, Position position, TermId id) {
  if (range.last - range.first <= most_rows_to_scan) {
    RowRange found{range.first, range.first};
    for (const Triple& triple : triples.between(range.first, range.last)) {
      found.first += triple[position] < id ? 1 : 0;
      found.last += triple[position] <= id ? 1 : 0;
    }
    return found;
  }
  range.first = first_not(triples, range, [&](const Triple& t) { return t[position] < id; });
  range.last = first_not(triples, range, [&](const Triple& t) { return t[position] <= id; });
  return range;
}

std::size_t count_few(std::span<const Triple> triples, Position position) {
  std::vector<TermId> ids;
  ids.reserve(triples.size());
  for (const Triple& triple : triples) ids.push_back(triple[position]);
  std::sort(ids.begin(), ids.end());
  return static_cast<std::size_t>(std::unique(ids.begin(), ids.end()) - ids.begin());
}

// Counts in linear time, by marking each term with the round in which it was last seen.
class DistinctCounter {
 public:
  std::array<std::uint32_t, 3> count(std::span<const Triple> triples) {
    return {count_at(triples, subject_position), count_at(triples, predicate_position),
            count_at(triples, object_position)};
  }

 private:
  std::uint32_t count_at(std::span<const Triple> triples, Position position) {
    ++round_;
    std::uint32_t count = 0;
    for (const Triple& triple : triples) {
      const std::size_t id = triple[position];
      if (id >= seen_.size()) extend_with(seen_, id + 1 - seen_.size(), std::uint32_t{0});
      count += std::exchange(seen_[id], round_) == round_ ? 0 : 1;
    }
    return count;
  }

  FlatArray<std::uint32_t> seen_;
  std::uint32_t round_ = 0;
};

}  // namespace

TripleTable::TripleTable(Arrays arrays, Filled filled) : arrays_(std::move(arrays)) {
  const std::size_t last_built = filled == Filled::all ? statistics_flag : std::size_t{spo};
  for (std::size_t flag = 0; flag <= last_built; ++flag) built_.ensure(flag, [] {});
}

const TripleTable::Permutation& TripleTable::permutation(Order order) const {
  built_.ensure(order, [&] { arrays_.permutations[order] = derive(order); });
  return arrays_.permutations[order];
}

const Column<TripleTable::Statistic>& TripleTable::statistics() const {
  built_.ensure(statistics_flag, [&] { arrays_.statistics = count_statistics(); });
  return arrays_.statistics;
}

const TripleTable::Arrays& TripleTable::all_arrays() const {
  for (const Order order : all_orders) permutation(order);
  statistics();
  return arrays_;
}

Matches TripleTable::match(std::uint32_t graph, const Triple& pattern) const {
  const Order order = order_for(pattern);
  const Permutation& rows = permutation(order);
  const std::array<Position, 3>& positions = order_positions[order];

  const TermId leading = pattern[positions[0]];
  const bool has_starts = leading != no_term && graph_count() == 1;
  RowRange range =
      has_starts ? range_at(rows.starts, leading) : range_at(arrays_.graph_starts, graph);
  for (std::size_t i = has_starts ? 1 : 0; i < 3 && pattern[positions[i]] != no_term; ++i) {
    range = narrow(rows.triples, range, positions[i], pattern[positions[i]]);
  }

  Matches matches{rows.triples.between(range.first, range.last)};
  if (!rows.annotations.empty()) {
    matches.annotations = rows.annotations.between(range.first, range.last).data();
  }
  return matches;
}

std::size_t TripleTable::distinct(std::uint32_t graph, Position position, TermId predicate) const {
  const Column<Statistic>& kept = statistics();
  const std::size_t index = first_not(kept, {0, kept.size()}, [&](const Statistic& statistic) {
    return std::tie(statistic.graph, statistic.predicate) < std::tie(graph, predicate);
  });
  if (index < kept.size() && kept[index].graph == graph && kept[index].predicate == predicate) {
    return kept[index].distinct[position];
  }
  return count_few(match(graph, {no_term, predicate, no_term}).triples, position);
}

// Each order is one stable sort away from an earlier one.
TripleTable::Permutation TripleTable::derive(Order order) const {
  const Permutation& source = permutation(order == ops ? pso : spo);
  FlatArray<std::uint32_t> graphs;
  for (std::uint32_t graph = 0; graph_count() > 1 && graph < graph_count(); ++graph) {
    extend_with(graphs, arrays_.graph_starts[graph + 1] - graphs.size(), graph);
  }
  SortedRows sorted = sort_rows({source.triples.all(), source.annotations.all(), graphs},
                                order_positions[order][0]);
  Permutation derived{std::move(sorted.triples), std::move(sorted.annotations)};
  if (graph_count() == 1) derived.starts = std::move(sorted.starts);
  return derived;
}

FlatArray<TripleTable::Statistic> TripleTable::count_statistics() const {
  FlatArray<Statistic> kept;
  DistinctCounter counter;
  for (std::uint32_t graph = 0; graph < graph_count(); ++graph) {
    RowRange rest = range_at(arrays_.graph_starts, graph);
    if (rest.last - rest.first <= most_rows_to_count) continue;
    const Column<Triple>& triples = permutation(pso).triples;
    kept.push_back({graph, no_term, counter.count(triples.between(rest.first, rest.last))});
    while (rest.first < rest.last) {
      const TermId predicate = triples[rest.first][predicate_position];
      const RowRange run = narrow(triples, rest, predicate_position, predicate);
      if (run.last - run.first > most_rows_to_count) {
        kept.push_back({graph, predicate, counter.count(triples.between(run.first, run.last))});
      }
      rest.first = run.last;
    }
  }
  return kept;
}

}  // namespace xsparql::store
