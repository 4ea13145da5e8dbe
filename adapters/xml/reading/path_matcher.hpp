#pragma once

#include <absl/container/flat_hash_map.h>

#include <map>

#include "runtime/sources/projection.hpp"

namespace xsparql::xml {

// Says, from the root down, which paths of a projection select each element. It is an automaton
// whose states are made as the document reaches them.
class PathMatcher {
 public:
  struct State {
    bool is_selected = false;
    bool is_record = false;
    bool keeps_all = false;
    // A step selects text, comments or instructions among its children.
    bool keeps_leaves = false;
    std::vector<const NodeTest*> attributes;
    // The child and descendant steps that may select its children.
    std::vector<std::size_t> steps;
    absl::flat_hash_map<Name, State*> children;
  };

  PathMatcher(const Projection& projection, std::optional<std::size_t> records)
      : projection_(projection), records_(records) {}

  State& document() { return state_of({{Projection::root}, {}}); }
  State& child(State& parent, Name name) {
    const auto known = parent.children.find(name);
    return known != parent.children.end() ? *known->second : new_child(parent, name);
  }

 private:
  // The paths that select an element, and the descendant steps that began above it.
  using Position = std::pair<std::vector<std::size_t>, std::vector<std::size_t>>;

  State& new_child(State& parent, Name name);
  State& state_of(const Position& position);

  const Projection& projection_;
  std::optional<std::size_t> records_;
  std::map<Position, State> states_;
};

}  // namespace xsparql::xml
