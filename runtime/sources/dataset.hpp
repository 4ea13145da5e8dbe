#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>

#include "runtime/annotations/annotation.hpp"
#include "runtime/model/term.hpp"

namespace xsparql {

class Context;

enum Position : std::uint8_t { subject_position, predicate_position, object_position };
// Indexed by Position. In a pattern, no_term matches anything.
using Triple = std::array<TermId, 3>;

using AnnotationId = std::uint32_t;

struct Matches {
  std::span<const Triple> triples;
  // One for each triple, or null if the dataset has no annotations.
  const AnnotationId* annotations = nullptr;

  Matches part(std::size_t first, std::size_t size) const {
    return {triples.subspan(first, size), annotations == nullptr ? nullptr : annotations + first};
  }
};

// One graph of a dataset: a set of triples, in sorted permutations.
class TripleIndex {
 public:
  virtual ~TripleIndex() = default;
  // Any pattern is one range of one permutation, so its size is the exact count.
  virtual Matches match(const Triple& pattern) const = 0;
  // These two spare a store file the reading of all the matches. The part must lie among them.
  virtual std::size_t count(const Triple& pattern) const { return match(pattern).triples.size(); }
  virtual Matches match_part(const Triple& pattern, std::size_t first, std::size_t size) const {
    return match(pattern).part(first, size);
  }
  // Of a pattern with a predicate: the matches by subject and then object, or the other way round.
  // Nothing if the graph keeps no such order, or may still change.
  virtual std::optional<Matches> match_by(Position /*first*/, const Triple& /*pattern*/) const {
    return std::nullopt;
  }
  // Whether several threads may read it at once.
  virtual bool is_shareable() const { return false; }
  // How many different terms stand at a position, among the triples with this predicate, or among
  // all if it is no_term.
  virtual std::size_t distinct(Position position, TermId predicate) const = 0;
};

// A default graph and named graphs over one dictionary. It never changes.
class Dataset : public Dictionary {
 public:
  // no_term names the default graph. Null if there is no such graph.
  virtual const TripleIndex* graph(TermId name) const = 0;
  virtual std::span<const TermId> graph_names() const = 0;

  // Null if it has no annotations.
  virtual const annotations::Domain* domain() const = 0;
  virtual const Item& annotation(AnnotationId id) const = 0;

  // Sends every statement, graph by graph and subject by subject.
  void replay(QuadSink& sink) const;
  // The dataset with one of its graphs active, as the value of a plan's variable.
  Item active(TermId graph_name = no_term) const {
    return Item::of_object(Type::dataset, *this, graph_name);
  }
};

// Annotations of one triple merge by ⊕, and a triple annotated ⊥ is left out.
class DatasetBuilder : public QuadSink {
 public:
  // Makes a named graph exist even if it stays empty.
  virtual void add_graph(const TermView& name) = 0;
  virtual Ref<const Dataset> finish() = 0;
};

// The datasets of one run.
class RdfStore {
 public:
  // One `from` or `from named`.
  struct Source {
    Item content;  // An xs:anyURI, already located, or a graph.
    Item name;     // An IRI, or absent for the default graph.
  };

  virtual ~RdfStore() = default;

  // What the command line gave, else an empty dataset.
  virtual Ref<const Dataset> default_dataset(Context& context) = 0;
  // Each location is read once in a run, so its blank nodes are the same in every dataset, and the
  // same sources give the same object.
  virtual Ref<const Dataset> dataset(std::span<const Source> sources, Context& context) = 0;
  // Sends what is at a location, in any RDF format or a store file, with new blank nodes.
  virtual void read(const std::string& uri, QuadSink& sink, Context& context) = 0;
  // It starts with no statements, but with the prefixes that the older dataset's sources declared.
  virtual std::unique_ptr<DatasetBuilder> builder_after(const Dataset& older) = 0;
};

}  // namespace xsparql
