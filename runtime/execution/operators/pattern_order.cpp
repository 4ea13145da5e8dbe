#include "runtime/execution/operators/pattern_order.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace xsparql::execution {
namespace {

class PatternPlanner {
 public:
  struct Order {
    std::vector<std::size_t> patterns;
    double cost = 0;
  };

  PatternPlanner(std::span<const ir::Match::Pattern> patterns, std::span<const ColumnState> columns,
                 const ActiveGraph& graph)
      : patterns_(patterns), columns_(columns), graph_(graph) {
    for (const ir::Match::Pattern& pattern : patterns) {
      Triple constants{};
      for (std::size_t i = 0; i < 3; ++i) constants[i] = columns[pattern.columns[i]].constant;
      counts_.push_back(static_cast<double>(graph.index(pattern).count(constants)));
    }
  }

  // Starts with the given pattern, if any, and then always takes the one that adds the fewest rows.
  Order greedy(std::optional<std::size_t> first) const {
    std::vector<bool> bound;
    bound.reserve(columns_.size());
    for (const ColumnState& column : columns_) bound.push_back(column.is_bound);
    std::vector<bool> used(patterns_.size());
    Order order;
    double rows = 1;
    while (order.patterns.size() < patterns_.size()) {
      const std::size_t next = order.patterns.empty() && first ? *first : cheapest(bound, used);
      const double looked_up = rows;
      rows *= matches_per_row(next, bound);
      order.cost += looked_up + rows;
      order.patterns.push_back(next);
      used[next] = true;
      for (const std::size_t column : patterns_[next].columns) bound[column] = true;
    }
    return order;
  }

 private:
  bool joins_on(std::size_t column, const std::vector<bool>& bound) const {
    return bound[column] && columns_[column].constant == no_term;
  }

  double matches_per_row(std::size_t index, const std::vector<bool>& bound) const {
    const auto& columns = patterns_[index].columns;
    const TermId predicate = columns_[columns[predicate_position]].constant;
    double matches = counts_[index];
    for (const Position position : {subject_position, predicate_position, object_position}) {
      if (!joins_on(columns[position], bound)) continue;
      matches /= static_cast<double>(
          std::max<std::size_t>(graph_.index(patterns_[index]).distinct(position, predicate), 1));
    }
    return matches;
  }

  std::size_t cheapest(const std::vector<bool>& bound, const std::vector<bool>& used) const {
    std::tuple best{true, std::numeric_limits<double>::infinity(), patterns_.size()};
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      if (used[i]) continue;
      const auto& columns = patterns_[i].columns;
      const double matches = matches_per_row(i, bound);
      const bool is_product =
          matches > 1 && std::none_of(columns.begin(), columns.end(),
                                      [&](auto column) { return joins_on(column, bound); });
      best = std::min(best, {is_product, matches, i});
    }
    return std::get<2>(best);
  }

  std::span<const ir::Match::Pattern> patterns_;
  std::span<const ColumnState> columns_;
  const ActiveGraph& graph_;
  std::vector<double> counts_;
};

}  // namespace

std::vector<std::size_t> order_patterns(std::span<const ir::Match::Pattern> patterns,
                                        std::span<const ColumnState> columns,
                                        const ActiveGraph& graph) {
  constexpr std::size_t most_starts_tried = 16;
  if (patterns.size() == 1) return {0};
  const PatternPlanner planner(patterns, columns, graph);
  PatternPlanner::Order best = planner.greedy(std::nullopt);
  for (std::size_t first = 0; first < std::min(patterns.size(), most_starts_tried); ++first) {
    PatternPlanner::Order other = planner.greedy(first);
    if (other.cost < best.cost) best = std::move(other);
  }
  return best.patterns;
}

}  // namespace xsparql::execution
