#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <limits>

#include "adapters/store/statement_encoder.hpp"
#include "adapters/store/store.hpp"
#include "adapters/store/stored_dataset.hpp"
#include "runtime/annotations/domain.hpp"
#include "runtime/annotations/fold.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::store {
namespace {

constexpr std::size_t most_statements = std::numeric_limits<RowIndex>::max() - 1;

// The annotations of statements as they came. While a graph is plain, it has none.
struct LoadedAnnotations {
  std::size_t statements = 0;
  FlatArray<AnnotationId> ids;

  // Id 0 is for statements that have no annotation.
  void pad() { extend_with(ids, statements - ids.size(), AnnotationId{0}); }
};

struct LoadedRows {
  FlatArray<Triple> triples;
  LoadedAnnotations annotations;
  FlatArray<TermId> graphs;  // Empty for the default graph.
};

// One statement about a subject.
struct Property {
  std::uint64_t predicate_and_object;
  AnnotationId annotation;

  friend auto operator<=>(const Property&, const Property&) = default;
};

// From the annotations that were loaded, in whatever domains, to those that the dataset keeps.
class AnnotationMerger {
 public:
  AnnotationMerger(const annotations::Domain* domain, std::vector<Item> loaded)
      : domain_(domain), loaded_(std::move(loaded)), kept_ids_(loaded_.size(), unknown) {}

  bool is_needed() const { return domain_ != nullptr; }

  // Of the sorted statements of one triple.
  AnnotationId merge(std::span<const Property> same) {
    const AnnotationId first = same.front().annotation;
    if (first == same.back().annotation) {
      if (kept_ids_[first] == unknown) kept_ids_[first] = kept_.intern(widened(first));
      return kept_ids_[first];
    }
    annotations::Fold sum(annotations::oplus);
    for (const Property& statement : same) sum.add(widened(statement.annotation));
    return kept_.intern(sum.result({}));
  }

  AnnotationTable finish() && { return {domain_, std::move(kept_).take()}; }

 private:
  static constexpr AnnotationId unknown = std::numeric_limits<AnnotationId>::max();

  const Item& widened(AnnotationId id) {
    return loaded_[id] = annotations::widen(loaded_[id], *domain_);
  }

  const annotations::Domain* domain_;
  std::vector<Item> loaded_;
  std::vector<AnnotationId> kept_ids_;
  AnnotationInterner kept_;
};

// Brings loaded rows into the order spo, with each triple of a graph once.
class TableMaker {
 public:
  TableMaker(LoadedRows loaded, AnnotationMerger& merger, const TermTable& terms)
      : merger_(merger), terms_(terms) {
    // A local, so that the loaded rows are freed before anything else is made.
    LoadedRows rows = std::move(loaded);
    if (merger.is_needed()) rows.annotations.pad();
    rows_ = sort_rows({rows.triples, rows.annotations.ids, rows.graphs}, subject_position);
    graph_starts_.push_back(0);
  }

  std::unique_ptr<TripleTable> as_default_graph() && {
    add_graph(rows_.triples.size());
    return finish();
  }

  // The names are sorted, and those of all the rows are among them.
  std::unique_ptr<TripleTable> as_named_graphs(std::span<const TermId> names) && {
    for (const std::size_t name : names) {
      add_graph(name + 1 < rows_.starts.size() ? rows_.starts[name + 1] : rows_.triples.size());
    }
    return finish();
  }

 private:
  void add_graph(std::size_t end) {
    while (read_ < end) add_subject(end);
    graph_starts_.push_back(static_cast<RowIndex>(written_));
  }

  void add_subject(std::size_t end) {
    const TermId subject = rows_.triples[read_][subject_position];
    properties_.clear();
    for (; read_ < end && rows_.triples[read_][subject_position] == subject; ++read_) {
      const Triple& triple = rows_.triples[read_];
      properties_.push_back(
          {std::uint64_t{triple[predicate_position]} << 32U | triple[object_position],
           merger_.is_needed() ? rows_.annotations[read_] : 0});
    }
    std::sort(properties_.begin(), properties_.end());
    for (auto first = properties_.begin(); first != properties_.end(); ++written_) {
      const std::uint64_t key = first->predicate_and_object;
      const auto last = std::find_if(first, properties_.end(), [&](const Property& next) {
        return next.predicate_and_object != key;
      });
      rows_.triples[written_] = {subject, static_cast<TermId>(key >> 32U),
                                 static_cast<TermId>(key)};
      if (merger_.is_needed()) rows_.annotations[written_] = merged({first, last});
      first = last;
    }
  }

  AnnotationId merged(std::span<const Property> same) {
    try {
      return merger_.merge(same);
    } catch (const FatalError& error) {
      throw FatalError(about_this_triple(error));
    } catch (const Error& error) {
      throw about_this_triple(error);
    }
  }

  Error about_this_triple(const Error& error) const {
    const auto shown = [&](Position at) {
      return terms_.term(rows_.triples[written_][at]).display();
    };
    return Error(error.code(), "cannot merge the annotations of {} {} {}: {}",
                 shown(subject_position), shown(predicate_position), shown(object_position),
                 error.message())
        .hint(error.hint_text());
  }

  std::unique_ptr<TripleTable> finish() {
    rows_.starts = {};
    rows_.triples.truncate(written_);
    if (merger_.is_needed()) rows_.annotations.truncate(written_);
    if (graph_starts_.size() == 2) rows_.starts = term_starts(rows_.triples, subject_position);
    TripleTable::Arrays arrays{.graph_starts = std::move(graph_starts_)};
    arrays.permutations[spo] = {std::move(rows_.triples), std::move(rows_.annotations),
                                std::move(rows_.starts)};
    return std::make_unique<TripleTable>(std::move(arrays), TripleTable::Filled::first_order);
  }

  AnnotationMerger& merger_;
  const TermTable& terms_;
  SortedRows rows_;
  std::size_t read_ = 0;
  std::size_t written_ = 0;
  std::vector<Property> properties_;
  FlatArray<RowIndex> graph_starts_;
};

class Builder final : public DatasetBuilder {
 public:
  explicit Builder(unsigned threads) : encoder_(threads) {}

  void add(const Quad& quad) override {
    if (!quad.annotation.is_absent() && annotations::is_bottom(quad.annotation)) return;
    if (++statements_ > most_statements) {
      throw FatalError(Error("", "a dataset has more than {} statements", most_statements));
    }
    LoadedAnnotations& loaded = quad.graph.kind == TermKind::none ? of_default_ : of_named_;
    if (!quad.annotation.is_absent()) annotate_next(loaded, quad.annotation);
    ++loaded.statements;
    encoder_.add(quad);
  }

  void add_graph(const TermView& name) override { encoder_.add_graph(name); }

  // Of several sources, the first to declare a prefix keeps it.
  void prefix(std::string_view prefix, std::string_view iri) override {
    if (known_prefixes_.emplace(prefix).second) prefixes_.emplace_back(prefix, iri);
  }

  Ref<const Dataset> finish() override {
    auto [terms, default_triples, named_triples, graphs, is_graph_name] = encoder_.finish();
    FlatArray<TermId> names;
    for (std::size_t id = 0; id < is_graph_name.size(); ++id) {
      if (is_graph_name[id]) names.push_back(static_cast<TermId>(id));
    }
    AnnotationMerger merger(domain_, std::move(annotations_).take());
    auto default_table =
        TableMaker({std::move(default_triples), std::move(of_default_)}, merger, terms)
            .as_default_graph();
    auto named_table =
        TableMaker({std::move(named_triples), std::move(of_named_), std::move(graphs)}, merger,
                   terms)
            .as_named_graphs(names);
    return make<StoredDataset>(StoredDataset::Parts{.terms = std::move(terms),
                                                    .annotations = std::move(merger).finish(),
                                                    .prefixes = std::move(prefixes_),
                                                    .graph_names = std::move(names),
                                                    .default_table = std::move(default_table),
                                                    .named_table = std::move(named_table)});
  }

 private:
  void annotate_next(LoadedAnnotations& loaded, const Item& annotation) {
    const annotations::Domain& domain = annotations::domain_of(annotation);
    if (&domain != last_domain_) {
      // Crisp, and not ⊥, is as good as none.
      if (domain.parts().empty()) return;
      if (domain_ == nullptr) annotations_.intern({});
      domain_ = annotations::common_domain(domain_, &domain);
      last_domain_ = &domain;
    }
    loaded.pad();
    loaded.ids.push_back(annotations_.intern(annotation));
  }

  StatementEncoder encoder_;
  std::size_t statements_ = 0;
  LoadedAnnotations of_default_;
  LoadedAnnotations of_named_;
  AnnotationInterner annotations_;
  const annotations::Domain* domain_ = nullptr;
  const annotations::Domain* last_domain_ = nullptr;
  std::vector<Namespaces::Binding> prefixes_;
  absl::flat_hash_set<std::string> known_prefixes_;
};

}  // namespace

std::unique_ptr<DatasetBuilder> make_builder(unsigned threads) {
  return std::make_unique<Builder>(threads);
}

}  // namespace xsparql::store
