#include "tests/support/isomorphism.hpp"

#include <absl/container/flat_hash_map.h>
#include <absl/hash/hash.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>

namespace xsparql::testing {
namespace {

// A blank node is its number within its component; any other cell is a negative number.
using NumberRow = std::vector<std::int64_t>;
// For each blank node, a hash of what surrounds it. Nodes of different colours cannot correspond.
using Colours = std::vector<std::size_t>;
using Numbering = absl::flat_hash_map<std::string, std::int64_t>;

// Rows that blank nodes hold together. Each is matched on its own, so that many alike cost little.
struct Component {
  std::vector<NumberRow> rows;  // Sorted.
  Colours colours;
};

std::int64_t number_of(const std::string& cell, Numbering& numbering) {
  return numbering.try_emplace(cell, static_cast<std::int64_t>(numbering.size())).first->second;
}

// The rows of each component. A row with no blank node is one by itself.
std::vector<std::vector<const TextRow*>> connected_rows(const std::vector<TextRow>& rows) {
  std::vector<std::size_t> parents(rows.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](std::size_t row) {
    while (parents[row] != row) row = parents[row] = parents[parents[row]];
    return row;
  };
  absl::flat_hash_map<std::string, std::size_t> first_rows;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const std::string& cell : rows[row]) {
      if (!is_blank_cell(cell)) continue;
      const std::size_t other = root(first_rows.try_emplace(cell, row).first->second);
      parents[root(row)] = other;
    }
  }
  std::vector<std::vector<const TextRow*>> groups(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) groups[root(row)].push_back(&rows[row]);
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

std::vector<Component> components_of(const std::vector<TextRow>& rows, Numbering& constants) {
  std::vector<Component> components;
  for (const auto& group : connected_rows(rows)) {
    Component& component = components.emplace_back();
    Numbering blanks;
    for (const TextRow* row : group) {
      NumberRow& numbers = component.rows.emplace_back();
      for (const std::string& cell : *row) {
        numbers.push_back(is_blank_cell(cell) ? number_of(cell, blanks)
                                              : -1 - number_of(cell, constants));
      }
    }
    std::sort(component.rows.begin(), component.rows.end());
    component.colours.resize(blanks.size());
  }
  return components;
}

std::size_t hash_row(const NumberRow& row, const Colours& colours) {
  std::size_t hash = 0;
  for (const std::int64_t cell : row) {
    hash = absl::HashOf(hash, cell < 0 ? static_cast<std::size_t>(cell) : colours[cell]);
  }
  return hash;
}

std::size_t hash_component(const Component& component, const Colours& colours) {
  std::size_t sum = 0;
  for (const NumberRow& row : component.rows) sum += hash_row(row, colours);
  return sum;
}

Colours sorted(Colours colours) {
  std::sort(colours.begin(), colours.end());
  return colours;
}

std::size_t count_colours(const Colours& colours) {
  Colours all = sorted(colours);
  return static_cast<std::size_t>(std::unique(all.begin(), all.end()) - all.begin());
}

// Looks one step further from each node.
Colours refined(const Component& component, const Colours& colours) {
  Colours next = colours;
  for (const NumberRow& row : component.rows) {
    const std::size_t hash = hash_row(row, colours);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] >= 0) next[row[i]] += absl::HashOf(hash, i);
    }
  }
  return next;
}

std::vector<std::int64_t> in_order_of_colour(const Colours& colours) {
  std::vector<std::int64_t> nodes(colours.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](std::int64_t x, std::int64_t y) { return colours[x] < colours[y]; });
  return nodes;
}

// Pairs off the nodes of each colour as they come. That is right if colours are unique, and often
// long before.
bool match_in_order(const Component& a, const Colours& of_a, const Component& b,
                    const Colours& of_b) {
  const std::vector<std::int64_t> from = in_order_of_colour(of_a);
  const std::vector<std::int64_t> to = in_order_of_colour(of_b);
  std::vector<std::int64_t> renaming(from.size());
  for (std::size_t i = 0; i < from.size(); ++i) renaming[from[i]] = to[i];
  std::vector<NumberRow> renamed = a.rows;
  for (NumberRow& row : renamed) {
    for (std::int64_t& cell : row) cell = cell < 0 ? cell : renaming[cell];
  }
  std::sort(renamed.begin(), renamed.end());
  return renamed == b.rows;
}

bool match(const Component& a, Colours of_a, const Component& b, Colours of_b) {
  for (std::size_t count = 0, round = 1;; ++round) {
    if (sorted(of_a) != sorted(of_b)) return false;
    const std::size_t earlier = std::exchange(count, count_colours(of_a));
    const bool is_stable = count == earlier;
    if ((is_stable || std::has_single_bit(round)) && match_in_order(a, of_a, b, of_b)) return true;
    if (is_stable) break;
    of_a = refined(a, of_a);
    of_b = refined(b, of_b);
  }
  // Sets one node apart from others of its colour, and tries each partner for it.
  const Colours all = sorted(of_a);
  const auto shared = std::adjacent_find(all.begin(), all.end());
  if (shared == all.end()) return false;
  const std::size_t apart = absl::HashOf(*shared);
  *std::find(of_a.begin(), of_a.end(), *shared) = apart;
  for (std::size_t& colour : of_b) {
    if (colour != *shared) continue;
    colour = apart;
    if (match(a, of_a, b, of_b)) return true;
    colour = *shared;
  }
  return false;
}

std::size_t signature(const Component& component) {
  return hash_component(component, refined(component, refined(component, component.colours)));
}

}  // namespace

bool are_isomorphic(const std::vector<TextRow>& a, const std::vector<TextRow>& b) {
  if (a.size() != b.size()) return false;
  Numbering constants;
  absl::flat_hash_map<std::size_t, std::vector<Component>> unmatched;
  for (Component& component : components_of(b, constants)) {
    unmatched[signature(component)].push_back(std::move(component));
  }
  for (const Component& component : components_of(a, constants)) {
    std::vector<Component>& candidates = unmatched[signature(component)];
    const auto partner =
        std::find_if(candidates.begin(), candidates.end(), [&](const Component& candidate) {
          return match(component, component.colours, candidate, candidate.colours);
        });
    if (partner == candidates.end()) return false;
    std::swap(*partner, candidates.back());
    candidates.pop_back();
  }
  return true;
}

}  // namespace xsparql::testing
