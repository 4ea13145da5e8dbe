#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/sources/dataset.hpp"

namespace xsparql::store {

struct StoreOptions {
  struct NamedGraph {
    std::string iri;
    std::string location;
  };

  // The default dataset. Locations are URIs, or paths from the working directory.
  std::vector<std::string> data;
  std::vector<NamedGraph> named;
  // A further part of the default dataset, which is pinned already.
  Ref<const Dataset> loaded;
  // The default dataset is `loaded` as it stands: nothing is left to add, hide or complete.
  bool is_ready = false;
  // A location that names no graph of the default dataset is an empty graph, and is not read.
  bool is_closed = false;
  // If there are any, they are the default dataset, and they replace any that locations make up.
  std::vector<RdfStore::Source> chosen;
  // If set, even to none, hides the triples whose access annotation these do not satisfy.
  std::optional<std::vector<std::string>> credentials;
  // If set, replaces each dataset, once it is merged and its hidden triples are gone.
  std::function<Ref<const Dataset>(Ref<const Dataset>, Context&)> complete;
};

// For one run, and one thread; the datasets that it gives may be read by any.
std::unique_ptr<RdfStore> make_store(StoreOptions options = {});
// The dataset does not depend on how many threads it may use.
std::unique_ptr<DatasetBuilder> make_builder(unsigned threads = 1);

// Tells a sink the prefixes that the dataset's sources declared.
void replay_prefixes(const Dataset& dataset, QuadSink& sink);
// Adds all of a dataset: its prefixes and its empty graphs too, which replay() leaves out.
void copy_dataset(const Dataset& dataset, DatasetBuilder& builder);

}  // namespace xsparql::store
