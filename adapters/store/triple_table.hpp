#pragma once

#include <array>

#include "adapters/store/column.hpp"
#include "adapters/store/once_flags.hpp"
#include "adapters/store/row_sort.hpp"

namespace xsparql::store {

// The orders in which triples are kept. Three would serve all patterns, but with these four the
// triples of one predicate lie together both by subject and by object, so a join reads no others.
enum Order : std::uint8_t { spo, pso, pos, osp };
constexpr std::array all_orders{spo, pso, pos, osp};

// The triples of any number of graphs, one graph after the other in shared arrays, so that a graph
// costs next to nothing. Graphs are numbered from 0.
class TripleTable {
 public:
  struct Permutation {
    Column<Triple> triples;
    Column<AnnotationId> annotations;  // Empty if the dataset has none.
    // Only if there is just one graph: SortedRows::starts, of the order's first position.
    Column<RowIndex> starts;
  };

  // How many different terms stand at each position, in a graph or with one predicate of it.
  // They are sorted, and kept only where there are too many triples to count on demand.
  struct Statistic {
    std::uint32_t graph;
    TermId predicate;
    std::array<std::uint32_t, 3> distinct;
  };

  struct Arrays {
    // Where each graph starts, in every order, and where the last ends.
    Column<RowIndex> graph_starts;
    std::array<Permutation, all_orders.size()> permutations;
    Column<Statistic> statistics;
  };

  // Whether the arrays hold everything, or only the graph starts and the order spo.
  enum class Filled : std::uint8_t { all, first_order };

  TripleTable(Arrays arrays, Filled filled);

  std::size_t graph_count() const { return arrays_.graph_starts.size() - 1; }
  // These are those of TripleIndex.
  Matches match(std::uint32_t graph, const Triple& pattern) const;
  std::size_t count(std::uint32_t graph, const Triple& pattern) const;
  Matches match_part(std::uint32_t graph, const Triple& pattern, std::size_t first,
                     std::size_t size) const;
  Matches match_by(std::uint32_t graph, Position first, const Triple& pattern) const;
  std::size_t distinct(std::uint32_t graph, Position position, TermId predicate) const;
  // Builds whatever is still missing.
  const Arrays& all_arrays() const;

 private:
  // Some rows of one order, not yet read.
  struct Found {
    const Permutation& rows;
    std::size_t first;
    std::size_t last;

    Matches read() const;
  };

  Found find(std::uint32_t graph, Order order, const Triple& pattern) const;
  const Permutation& permutation(Order order) const;
  const Column<Statistic>& statistics() const;
  Permutation derive_from_spo(Order order) const;
  Permutation derive_pos() const;
  FlatArray<Statistic> count_statistics() const;

  mutable Arrays arrays_;
  // One for each order, and one for the statistics.
  OnceFlags built_{all_orders.size() + 1};
};

}  // namespace xsparql::store
