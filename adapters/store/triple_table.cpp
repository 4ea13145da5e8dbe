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
    {predicate_position, object_position, subject_position},
    {object_position, subject_position, predicate_position},
}};

// The order that starts with the pattern's terms.
Order order_for(const Triple& pattern) {
  const bool has_predicate = pattern[predicate_position] != no_term;
  const bool has_object = pattern[object_position] != no_term;
  if (pattern[subject_position] != no_term) return has_object && !has_predicate ? osp : spo;
  if (has_object) return has_predicate ? pos : osp;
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

// Of rows that are sorted by predicate: visits those of each one.
template <class Visit>
void for_each_predicate(const Column<Triple>& triples, RowRange rest, Visit visit) {
  while (rest.first < rest.last) {
    const TermId predicate = triples[rest.first][predicate_position];
    const RowRange run = narrow(triples, rest, predicate_position, predicate);
    visit(predicate, run);
    rest.first = run.last;
  }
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
  built_.ensure(order, [&] {
    arrays_.permutations[order] = order == pos ? derive_pos() : derive_from_spo(order);
  });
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

TripleTable::Found TripleTable::find(std::uint32_t graph, Order order,
                                     const Triple& pattern) const {
  const Permutation& rows = permutation(order);
  const std::array<Position, 3>& positions = order_positions[order];

  const TermId leading = pattern[positions[0]];
  const bool has_starts = leading != no_term && graph_count() == 1;
  RowRange range =
      has_starts ? range_at(rows.starts, leading) : range_at(arrays_.graph_starts, graph);
  if (range.first > range.last || range.last > rows.triples.size()) {
    rows.triples.fail("an offset is out of range");
  }
  for (std::size_t i = has_starts ? 1 : 0; i < 3 && pattern[positions[i]] != no_term; ++i) {
    range = narrow(rows.triples, range, positions[i], pattern[positions[i]]);
  }
  return {rows, range.first, range.last};
}

Matches TripleTable::Found::read() const {
  Matches matches{rows.triples.between(first, last)};
  if (!rows.annotations.empty()) matches.annotations = rows.annotations.between(first, last).data();
  return matches;
}

Matches TripleTable::match(std::uint32_t graph, const Triple& pattern) const {
  return find(graph, order_for(pattern), pattern).read();
}

std::size_t TripleTable::count(std::uint32_t graph, const Triple& pattern) const {
  const Found all = find(graph, order_for(pattern), pattern);
  return all.last - all.first;
}

Matches TripleTable::match_part(std::uint32_t graph, const Triple& pattern, std::size_t first,
                                std::size_t size) const {
  const Found all = find(graph, order_for(pattern), pattern);
  return Found{all.rows, all.first + first, all.first + first + size}.read();
}

Matches TripleTable::match_by(std::uint32_t graph, Position first, const Triple& pattern) const {
  const Order order = order_for(pattern);
  return find(graph, order == pso && first == object_position ? pos : order, pattern).read();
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

// One stable sort away.
TripleTable::Permutation TripleTable::derive_from_spo(Order order) const {
  const Permutation& source = permutation(spo);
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

// Each predicate's rows stay where pso has them.
TripleTable::Permutation TripleTable::derive_pos() const {
  const Permutation& source = permutation(pso);
  RunSorter sorter({source.triples.all(), source.annotations.all()}, object_position);
  for (std::uint32_t graph = 0; graph < graph_count(); ++graph) {
    for_each_predicate(source.triples, range_at(arrays_.graph_starts, graph),
                       [&](TermId, RowRange run) { sorter.sort(run.first, run.last); });
  }
  SortedRows sorted = std::move(sorter).finish();
  sorted.starts.append(source.starts.all());
  return {std::move(sorted.triples), std::move(sorted.annotations), std::move(sorted.starts)};
}

FlatArray<TripleTable::Statistic> TripleTable::count_statistics() const {
  FlatArray<Statistic> kept;
  DistinctCounter counter;
  for (std::uint32_t graph = 0; graph < graph_count(); ++graph) {
    const RowRange all = range_at(arrays_.graph_starts, graph);
    if (all.last - all.first <= most_rows_to_count) continue;
    const Column<Triple>& triples = permutation(pso).triples;
    const auto count_run = [&](TermId predicate, RowRange run) {
      if (run.last - run.first <= most_rows_to_count) return;
      kept.push_back({graph, predicate, counter.count(triples.between(run.first, run.last))});
    };
    count_run(no_term, all);
    for_each_predicate(triples, all, count_run);
  }
  return kept;
}

}  // namespace xsparql::store
