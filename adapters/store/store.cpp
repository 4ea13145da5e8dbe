#include "adapters/store/store.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <list>

#include "adapters/store/assembly.hpp"
#include "adapters/store/store_file.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/rdf_syntax.hpp"

namespace xsparql::store {
namespace {

Ref<const Dataset> read_dataset(const std::string& uri, Context& context) {
  RdfSyntax& syntax = *context.services().rdf;
  const std::unique_ptr<Input> input =
      context.services().resources->open(uri, syntax.media_types());
  if (is_store_file(*input)) return open_store_file(*input, context);
  const std::unique_ptr<DatasetBuilder> builder = make_builder(context.allowance().threads);
  syntax.read(*input, *builder, context);
  return builder->finish();
}

// The last few datasets that were made from constructed graphs. Their recipes keep those alive, so
// a new graph cannot be mistaken for an old one at the same address.
class RecentDatasets {
 public:
  Ref<const Dataset> find(const Recipe& recipe) {
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& entry) { return entry.recipe == recipe; });
    if (found == entries_.end()) return {};
    entries_.splice(entries_.begin(), entries_, found);
    return found->dataset;
  }

  void add(Recipe recipe, Ref<const Dataset> dataset) {
    entries_.remove_if(is_unreachable);
    if (entries_.size() == capacity) entries_.pop_back();
    entries_.push_front({std::move(recipe), std::move(dataset)});
  }

 private:
  static constexpr std::size_t capacity = 16;

  struct Entry {
    Recipe recipe;
    Ref<const Dataset> dataset;
  };

  // Nobody can ask again for a graph that is held only here.
  static bool is_unreachable(const Entry& entry) {
    return std::any_of(entry.recipe.begin(), entry.recipe.end(), [](const Ingredient& ingredient) {
      return ingredient.constructed && ingredient.constructed->is_unique();
    });
  }

  std::list<Entry> entries_;
};

class Store final : public RdfStore {
 public:
  explicit Store(StoreOptions options) : options_(std::move(options)) {}

  Ref<const Dataset> default_dataset(Context& context) override {
    if (!options_.chosen.empty()) return dataset(options_.chosen, context);
    if (options_.is_ready) return options_.loaded;
    if (!default_) default_ = dataset_for(command_line(context), context);
    return default_;
  }

  Ref<const Dataset> dataset(std::span<const Source> sources, Context& context) override {
    const auto is_graph = [](const Source& source) { return source.content.type() == Type::graph; };
    if (!options_.chosen.empty() && std::none_of(sources.begin(), sources.end(), is_graph))
      sources = options_.chosen;
    Recipe recipe;
    for (const Source& source : sources) {
      std::optional<std::string> name;
      if (!source.name.is_absent()) name = string_of(source.name);
      if (source.content.type() == Type::graph) {
        recipe.push_back({.constructed = Ref(&source.content.object<GraphValue>()), .name = name});
        continue;
      }
      for (const Ingredient& found : meaning_of(string_of(source.content), context)) {
        recipe.push_back({.loaded = found.loaded, .only_graph = found.only_graph, .name = name});
      }
    }
    return dataset_for(std::move(recipe), context);
  }

  void read(const std::string& uri, QuadSink& sink, Context& context) override {
    const Ref<const Dataset> dataset = read_dataset(uri, context);
    replay_prefixes(*dataset, sink);
    dataset->replay(sink);
  }

  std::unique_ptr<DatasetBuilder> builder_after(const Dataset& older) override {
    std::unique_ptr<DatasetBuilder> builder = make_builder();
    replay_prefixes(older, *builder);
    return builder;
  }

 private:
  const Dataset* load(const std::string& uri, Context& context) {
    if (const auto known = loaded_.find(uri); known != loaded_.end()) return known->second.get();
    const Ref<const Dataset> dataset = read_dataset(uri, context);
    context.pin(*dataset);
    loaded_.emplace(uri, dataset);
    return dataset.get();
  }

  const Recipe& command_line(Context& context) {
    if (command_line_) return *command_line_;
    const auto given = [&](const std::string& location) {
      return load(context.services().resources->locate(location, ""), context);
    };
    Recipe recipe;
    if (options_.loaded) recipe.push_back({.loaded = options_.loaded.get()});
    for (const std::string& location : options_.data) recipe.push_back({.loaded = given(location)});
    for (const auto& [iri, location] : options_.named) {
      recipe.push_back({.loaded = given(location), .name = iri});
    }
    return command_line_.emplace(std::move(recipe));
  }

  // The command line's named graphs of this name if it has any, else what is at this location.
  const Recipe& meaning_of(const std::string& iri, Context& context) {
    if (const auto known = meanings_.find(iri); known != meanings_.end()) return known->second;
    Recipe found;
    for (const Ingredient& given : command_line(context)) {
      if (given.name == iri) found.push_back({.loaded = given.loaded, .only_graph = no_term});
      const TermId id = given.loaded->find(TermView::iri(iri));
      if (id != no_term && given.loaded->graph(id) != nullptr) {
        found.push_back({.loaded = given.loaded, .only_graph = id});
      }
    }
    if (found.empty() && !options_.is_closed) found.push_back({.loaded = load(iri, context)});
    return meanings_.emplace(iri, std::move(found)).first->second;
  }

  Ref<const Dataset> dataset_for(Recipe recipe, Context& context) {
    remove_repeats(recipe);
    const auto is_constructed = [](const Ingredient& part) { return part.loaded == nullptr; };
    if (std::any_of(recipe.begin(), recipe.end(), is_constructed)) {
      if (Ref<const Dataset> known = recent_.find(recipe)) return known;
      Ref<const Dataset> dataset = make_dataset(recipe, context);
      recent_.add(std::move(recipe), dataset);
      return dataset;
    }
    if (const auto known = lasting_.find(recipe); known != lasting_.end()) return known->second;
    Ref<const Dataset> dataset = make_dataset(recipe, context);
    context.pin(*dataset);
    lasting_.emplace(std::move(recipe), dataset);
    return dataset;
  }

  Ref<const Dataset> make_dataset(const Recipe& recipe, Context& context) const {
    Ref<const Dataset> dataset = assemble(recipe, options_.credentials, context);
    return options_.complete ? options_.complete(dataset, context) : dataset;
  }

  StoreOptions options_;
  absl::flat_hash_map<std::string, Ref<const Dataset>> loaded_;
  std::optional<Recipe> command_line_;
  absl::flat_hash_map<std::string, Recipe> meanings_;
  absl::flat_hash_map<Recipe, Ref<const Dataset>> lasting_;
  RecentDatasets recent_;
  Ref<const Dataset> default_;
};

}  // namespace

std::unique_ptr<RdfStore> make_store(StoreOptions options) {
  return std::make_unique<Store>(std::move(options));
}

}  // namespace xsparql::store
