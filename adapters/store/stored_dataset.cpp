#include "adapters/store/stored_dataset.hpp"

#include <algorithm>

#include "adapters/store/store.hpp"

namespace xsparql::store {

const TripleIndex* StoredDataset::graph(TermId name) const {
  if (name == no_term) return &default_graph_;
  has_named_graphs_.ensure(0, [&] {
    const std::span<const TermId> names = graph_names();
    if (!std::is_sorted(names.begin(), names.end())) {
      parts_.graph_names.fail("the graph names are out of order");
    }
    named_graphs_.reserve(names.size());
    for (std::uint32_t i = 0; i < names.size(); ++i) {
      named_graphs_.emplace_back(*parts_.named_table, i);
    }
  });
  const std::span names(parts_.graph_names.unchecked(), named_graphs_.size());
  const auto found = std::lower_bound(names.begin(), names.end(), name);
  if (found == names.end() || *found != name) return nullptr;
  return &named_graphs_[static_cast<std::size_t>(found - names.begin())];
}

void replay_prefixes(const Dataset& dataset, QuadSink& sink) {
  const auto* stored = dynamic_cast<const StoredDataset*>(&dataset);
  if (stored == nullptr) return;
  for (const auto& [prefix, iri] : stored->parts().prefixes) sink.prefix(prefix, iri);
}

void copy_dataset(const Dataset& dataset, DatasetBuilder& builder) {
  replay_prefixes(dataset, builder);
  dataset.replay(builder);
  for (const TermId name : dataset.graph_names()) builder.add_graph(dataset.term(name));
}

}  // namespace xsparql::store
