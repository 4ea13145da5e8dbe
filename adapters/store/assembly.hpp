#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "runtime/sources/dataset.hpp"
#include "runtime/sources/graph_value.hpp"

// Makes one dataset of several sources.
namespace xsparql::store {

struct Ingredient {
  // One of the two.
  const Dataset* loaded = nullptr;
  Ref<const GraphValue> constructed;
  // If set, this graph of the loaded dataset is taken, as if it were the default graph, and no
  // other.
  std::optional<TermId> only_graph;
  // If set, the IRI of the graph that its default graph becomes. Its named graphs keep their names.
  std::optional<std::string> name;

  auto key() const {
    return std::tuple(loaded, constructed.get(), only_graph, std::optional<std::string_view>(name));
  }
  friend bool operator==(const Ingredient& a, const Ingredient& b) { return a.key() == b.key(); }
  template <class State>
  // NOLINTNEXTLINE(readability-identifier-naming)
  friend State AbslHashValue(State state, const Ingredient& ingredient) {
    return State::combine(std::move(state), ingredient.loaded, ingredient.constructed.get(),
                          ingredient.only_graph.value_or(no_term), ingredient.name.value_or(""));
  }
};

using Recipe = std::vector<Ingredient>;
using Credentials = std::optional<std::vector<std::string>>;

// Keeps the first of each, in order.
void remove_repeats(Recipe& recipe);
// Gives a lone loaded dataset itself, if nothing about it changes.
Ref<const Dataset> assemble(const Recipe& recipe, const Credentials& credentials, Context& context);

}  // namespace xsparql::store
