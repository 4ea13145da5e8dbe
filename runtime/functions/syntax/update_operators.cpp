#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/dataset.hpp"
#include "runtime/sources/graph_value.hpp"

// SPARQL Update. Each operation takes a dataset and gives a new one. An empty graph name is the
// default graph.
namespace xsparql {
namespace {

using GraphName = std::optional<Item>;

// The statements of a dataset that a graph value names.
class Removal final : public QuadSink {
 public:
  explicit Removal(const Dataset& dataset) : dataset_(dataset) {}

  void add(const Quad& quad) override {
    const bool is_named = quad.graph.kind != TermKind::none;
    const TermId graph = is_named ? dataset_.find(quad.graph) : no_term;
    if (is_named && graph == no_term) return;
    statements_.emplace(graph, Triple{dataset_.find(quad.subject), dataset_.find(quad.predicate),
                                      dataset_.find(quad.object)});
  }
  bool contains(TermId graph, const Triple& triple) const {
    return statements_.contains(std::pair(graph, triple));
  }

 private:
  const Dataset& dataset_;
  absl::flat_hash_set<std::pair<TermId, Triple>> statements_;
};

// Puts the statements of a default graph into a named one.
class IntoGraph final : public QuadSink {
 public:
  IntoGraph(QuadSink& sink, TermView graph) : sink_(sink), graph_(graph) {}

  void add(const Quad& quad) override {
    Quad moved = quad;
    if (graph_.kind != TermKind::none) moved.graph = graph_;
    sink_.add(moved);
  }
  void prefix(std::string_view name, std::string_view iri) override { sink_.prefix(name, iri); }

 private:
  QuadSink& sink_;
  TermView graph_;
};

// Builds a dataset from parts of an older one.
class Revision {
 public:
  Revision(const Call& call, const Item& active)
      : old_(active.object<Dataset>()),
        removal_(old_),
        builder_(call.context.services().store->builder_after(old_)) {}

  std::optional<TermId> find(const GraphName& name) const {
    const TermId id = name ? old_.id_of(*name) : no_term;
    const bool exists = !name || (id != no_term && old_.graph(id) != nullptr);
    return exists ? std::optional(id) : std::nullopt;
  }
  TermId require(const GraphName& name) const {
    if (const std::optional<TermId> id = find(name)) return *id;
    throw Error("", "there is no graph {}", view_of(name.value()).display())
        .hint("add SILENT to ignore this");
  }

  Removal& removal() { return removal_; }
  DatasetBuilder& builder() { return *builder_; }
  TermView create(const GraphName& name) {
    if (name) builder_->add_graph(view_of(*name));
    return name ? view_of(*name) : TermView();
  }

  void copy(TermId from, const TermView& to) {
    const Matches all = old_.graph(from)->match({});
    for (std::size_t i = 0; i < all.triples.size(); ++i) {
      const Triple& triple = all.triples[i];
      if (removal_.contains(from, triple)) continue;
      builder_->add({old_.term(triple[0]), old_.term(triple[1]), old_.term(triple[2]), to,
                     all.annotations == nullptr ? Item() : old_.annotation(all.annotations[i])});
    }
  }
  void keep_all_but(const absl::flat_hash_set<TermId>& dropped = {}) {
    if (!dropped.contains(no_term)) copy(no_term, {});
    for (const TermId name : old_.graph_names()) {
      if (dropped.contains(name)) continue;
      builder_->add_graph(old_.term(name));
      copy(name, old_.term(name));
    }
  }
  Item finish() { return builder_->finish()->active(); }

 private:
  const Dataset& old_;
  Removal removal_;
  std::unique_ptr<DatasetBuilder> builder_;
};

// The insertions of several steps that no later step removes. It is given the last step first.
class LastingInsertions final : public QuadSink {
 public:
  explicit LastingInsertions(DatasetBuilder& builder) : builder_(builder) {}

  void add(const Quad& quad) override {
    if (removed_.empty() || !removed_.contains(key_of(quad))) return builder_.add(quad);
    if (quad.graph.kind != TermKind::none) builder_.add_graph(quad.graph);
  }
  void exclude(const GraphValue& removed) {
    struct Recorder final : QuadSink {
      explicit Recorder(Keys& keys) : keys(keys) {}
      void add(const Quad& quad) override { keys.insert(key_of(quad)); }
      Keys& keys;
    } recorder(removed_);
    removed.replay(recorder);
  }

 private:
  struct Key {
    std::array<Item, 4> terms;

    bool operator==(const Key& other) const {
      return std::equal(terms.begin(), terms.end(), other.terms.begin(), same_term);
    }
    template <class State>
    friend State AbslHashValue(State state, const Key& key) {  // NOLINT(*-identifier-naming)
      for (const Item& term : key.terms) state = State::combine(std::move(state), hash_term(term));
      return state;
    }
  };
  using Keys = absl::flat_hash_set<Key>;

  static Key key_of(const Quad& quad) {
    return {{term_item(quad.subject), term_item(quad.predicate), term_item(quad.object),
             term_item(quad.graph)}};
  }

  DatasetBuilder& builder_;
  Keys removed_;
};

// Each step removes the statements of one graph value, and then inserts those of another.
Item modify_dataset(const Call& call, const Item& dataset, const Sequence& removed,
                    const Sequence& inserted) {
  Revision revision(call, dataset);
  for (const Item& statements : removed) statements.object<GraphValue>().replay(revision.removal());
  revision.keep_all_but();
  LastingInsertions lasting(revision.builder());
  for (std::size_t step = inserted.size(); step-- > 0;) {
    inserted[step].object<GraphValue>().replay(lasting);
    if (step > 0) lasting.exclude(removed[step].object<GraphValue>());
  }
  return revision.finish();
}

// The dataset that USING or WITH makes a pattern match.
Item select_graphs(const Call& call, const Item& dataset, const Sequence& defaults,
                   const Sequence& named) {
  Revision revision(call, dataset);
  for (const Item& name : defaults) {
    if (const std::optional<TermId> id = revision.find(name)) revision.copy(*id, {});
  }
  for (const Item& name : named) {
    const GraphName graph = name;
    if (const std::optional<TermId> id = revision.find(graph))
      revision.copy(*id, revision.create(graph));
  }
  return revision.finish();
}

Item load_graph(const Call& call, const Item& dataset, const Item& source, const GraphName& into) {
  Revision revision(call, dataset);
  revision.keep_all_but();
  IntoGraph sink(revision.builder(), revision.create(into));
  call.context.services().store->read(std::string(view_of(source).text), sink, call.context);
  return revision.finish();
}

Item create_graph(const Call& call, const Item& dataset, const GraphName& name) {
  Revision revision(call, dataset);
  if (revision.find(name)) {
    throw Error("", "the graph {} exists already", view_of(name.value()).display())
        .hint("add SILENT to ignore this");
  }
  revision.keep_all_but();
  revision.create(name);
  return revision.finish();
}

void leave_out(Revision& revision, bool with_default, const Sequence& names) {
  absl::flat_hash_set<TermId> dropped;
  if (with_default) dropped.insert(no_term);
  for (const Item& name : names) dropped.insert(revision.require(name));
  revision.keep_all_but(dropped);
}

Item drop_graphs(const Call& call, const Item& dataset, bool with_default, const Sequence& names) {
  Revision revision(call, dataset);
  leave_out(revision, with_default, names);
  return revision.finish();
}

Item clear_graphs(const Call& call, const Item& dataset, bool with_default, const Sequence& names) {
  Revision revision(call, dataset);
  leave_out(revision, with_default, names);
  for (const Item& name : names) revision.builder().add_graph(view_of(name));
  return revision.finish();
}

enum class Transfer : std::uint8_t { add, copy, move };

template <Transfer Kind>
Item transfer_graph(const Call& call, const Item& dataset, const GraphName& from,
                    const GraphName& to) {
  Revision revision(call, dataset);
  const TermId source = revision.require(from);
  const std::optional<TermId> target = revision.find(to);
  if (source == target) return dataset;
  absl::flat_hash_set<TermId> dropped;
  if (Kind != Transfer::add && target) dropped.insert(*target);
  if (Kind == Transfer::move) dropped.insert(source);
  revision.keep_all_but(dropped);
  revision.copy(source, revision.create(to));
  return revision.finish();
}

}  // namespace

void add_update_operators(FunctionLibrary& library) {
  library.add<modify_dataset>({.name = "op:modify"});
  library.add<select_graphs>({.name = "op:using"});
  library.add<load_graph>({.name = "op:load", .effects = Effects::fresh});
  library.add<create_graph>({.name = "op:create"});
  library.add<clear_graphs>({.name = "op:clear"});
  library.add<drop_graphs>({.name = "op:drop"});
  library.add<transfer_graph<Transfer::add>>({.name = "op:add"});
  library.add<transfer_graph<Transfer::copy>>({.name = "op:copy"});
  library.add<transfer_graph<Transfer::move>>({.name = "op:move"});
}

}  // namespace xsparql
