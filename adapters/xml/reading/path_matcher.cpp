#include "adapters/xml/reading/path_matcher.hpp"

#include <algorithm>

namespace xsparql::xml {

PathMatcher::State& PathMatcher::new_child(State& parent, Name name) {
  Position position;
  for (const std::size_t step : parent.steps) {
    const Projection::Path& path = projection_.paths[step];
    if (path.test.kind.value_or(NodeKind::element) == NodeKind::element &&
        path.test.matches_name(name)) {
      position.first.push_back(step);
    }
    if (path.axis == Axis::descendant) position.second.push_back(step);
  }
  State& state = state_of(position);
  parent.children.emplace(name, &state);
  return state;
}

PathMatcher::State& PathMatcher::state_of(const Position& position) {
  const auto [entry, is_new] = states_.try_emplace(position);
  State& state = entry->second;
  if (!is_new) return state;
  state.steps = position.second;
  for (const std::size_t selected : position.first) {
    state.is_selected = true;
    state.is_record = state.is_record || selected == records_;
    state.keeps_all = state.keeps_all || projection_.paths[selected].keeps_all;
    for (const std::size_t step : projection_.paths[selected].steps) {
      const Projection::Path& path = projection_.paths[step];
      path.axis == Axis::attribute ? state.attributes.push_back(&path.test)
                                   : state.steps.push_back(step);
    }
  }
  std::sort(state.steps.begin(), state.steps.end());
  state.steps.erase(std::unique(state.steps.begin(), state.steps.end()), state.steps.end());
  state.keeps_leaves = std::any_of(state.steps.begin(), state.steps.end(), [&](std::size_t step) {
    return projection_.paths[step].test.kind != NodeKind::element;
  });
  return state;
}

}  // namespace xsparql::xml
