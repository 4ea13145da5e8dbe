#include "adapters/rdf/annotation_forms.hpp"

#include <algorithm>
#include <array>

#include "adapters/rdf/digest.hpp"
#include "adapters/rdf/statement_table.hpp"
#include "runtime/annotations/fold.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

constexpr std::string_view annotation_vocabulary = "http://xsparql.deri.org/annotation#";
constexpr std::string_view annotation_property = "http://xsparql.deri.org/annotation#annotation";
constexpr std::string_view graph_property = "http://xsparql.deri.org/annotation#graph";
constexpr std::string_view statement_class = "http://www.w3.org/1999/02/22-rdf-syntax-ns#Statement";
constexpr std::array<std::string_view, 3> part_properties{
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#subject",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#predicate",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#object"};

class Filter : public QuadWriter {
 public:
  explicit Filter(QuadSink& sink) : sink_(sink) {}

  void add(const Quad& quad) override { sink_.add(quad); }
  void prefix(std::string_view prefix, std::string_view iri) override { sink_.prefix(prefix, iri); }
  void finish() override {}

 protected:
  void send(const Quad& quad, Item annotation) {
    sink_.add({quad.subject, quad.predicate, quad.object, quad.graph, std::move(annotation)});
  }

 private:
  QuadSink& sink_;
};

class Dropper final : public Filter {
 public:
  using Filter::Filter;

  void add(const Quad& quad) override {
    if (!annotations::is_bottom(quad.annotation)) send(quad, {});
  }
};

class DefaultAnnotator final : public Filter {
 public:
  DefaultAnnotator(Item annotation, QuadSink& sink)
      : Filter(sink), annotation_(std::move(annotation)) {}

  void add(const Quad& quad) override {
    send(quad, quad.annotation.is_absent() ? annotation_ : quad.annotation);
  }

 private:
  Item annotation_;
};

// It holds all statements, so that each triple is written once, with all its annotations merged.
class Encoder final : public Filter {
 public:
  Encoder(AnnotationForm form, QuadSink& sink) : Filter(sink), form_(form) {}

  void add(const Quad& quad) override { table_.add(quad); }

  void finish() override {
    table_.arrange();
    if (table_.domain() != nullptr) {
      prefix("an", annotation_vocabulary);
      if (form_ == AnnotationForm::reified) prefix("rdf", vocabulary::rdf);
    }
    literals_.resize(table_.annotation_count());
    for (const Row& row : table_.rows()) {
      if (row.annotation == 0) {
        Filter::add(table_.quad(row));
      } else {
        form_ == AnnotationForm::reified ? reify(row) : put_in_graph(row);
      }
    }
  }

 private:
  TermView literal(std::uint32_t annotation) {
    Item& literal = literals_[annotation];
    if (literal.is_absent()) literal = to_term(table_.annotation(annotation));
    return view_of(literal);
  }

  void reify(const Row& row) {
    const Quad quad = table_.quad(row);
    const std::string label = fmt::format("r_-{}", ++reifications_);
    const auto say = [&](std::string_view property, const TermView& object) {
      Filter::add({TermView::blank(label), TermView::iri(property), object, quad.graph});
    };
    say(vocabulary::rdf_type, TermView::iri(statement_class));
    say(part_properties[0], quad.subject);
    say(part_properties[1], quad.predicate);
    say(part_properties[2], quad.object);
    say(annotation_property, literal(row.annotation));
  }

  void put_in_graph(const Row& row) {
    Quad quad = table_.quad(row);
    std::string& name = graph_names_[{row.annotation, row.graph}];
    if (name.empty()) {
      // A name that follows from its meaning stays right when files are merged.
      name = "urn:xsparql:annotation:";
      Digest::of(literal(row.annotation).display() + quad.graph.display()).append_hex(name);
      Filter::add(
          {TermView::iri(name), TermView::iri(annotation_property), literal(row.annotation)});
      if (row.graph != no_term) {
        Filter::add({TermView::iri(name), TermView::iri(graph_property), quad.graph});
      }
    }
    quad.graph = TermView::iri(name);
    send(quad, {});
  }

  AnnotationForm form_;
  StatementTable table_{Duplicates::remove};
  std::vector<Item> literals_;
  std::uint64_t reifications_ = 0;
  absl::flat_hash_map<std::pair<std::uint32_t, TermId>, std::string> graph_names_;
};

// Statements come in any order, so it holds those that may be part of the form until the end.
class Decoder : public Filter {
 public:
  Decoder(const AnnotationSource& source, QuadSink& sink)
      : Filter(sink), name_(source.name), now_(source.now) {}

 protected:
  StatementTable& held() { return held_; }
  TermId id_of(std::string_view iri) const { return held_.terms().find(TermView::iri(iri)); }

  Error error_about(TermId subject, std::string_view problem) const {
    return Error("", "{}: {}", held_.terms()[subject].display(), problem).at(Place{.file = name_});
  }

  // The ⊕ of the annotations that one subject's rows give it, or nothing if they give none.
  std::optional<Item> annotation_in(Rows rows) {
    const TermId property = id_of(annotation_property);
    std::optional<annotations::Fold> merged;
    for (const Row& row : rows) {
      if (row.predicate != property) continue;
      if (!merged) merged.emplace(annotations::oplus);
      merged->add(value_of(row));
    }
    return merged ? std::optional(merged->result({})) : std::nullopt;
  }

  // no_term if the rows do not have the property.
  TermId only_object(Rows rows, std::string_view property) const {
    const TermId predicate = id_of(property);
    TermId object = no_term;
    for (const Row& row : rows) {
      if (row.predicate != predicate || std::exchange(object, row.object) == no_term) continue;
      throw error_about(row.subject, fmt::format("it has more than one <{}>", property));
    }
    return object;
  }

 private:
  const Item& value_of(const Row& row) {
    Item& value = values_[row.object];
    if (!value.is_absent()) return value;
    const TermView literal = held_.terms()[row.object];
    try {
      value = annotations::from_literal(literal, now_);
    } catch (const Error& error) {
      throw error_about(row.subject, error.message()).hint(error.hint_text());
    }
    if (!value.is_absent()) return value;
    throw error_about(row.subject, fmt::format("{} is not an annotation", literal.display()))
        .hint(fmt::format("its datatype must name a domain, as <{}temporal> does",
                          annotation_vocabulary));
  }

  std::string name_;
  Item now_;
  StatementTable held_{Duplicates::remove};
  absl::flat_hash_map<TermId, Item> values_;
};

class ReificationDecoder final : public Decoder {
 public:
  using Decoder::Decoder;

  void add(const Quad& quad) override {
    const std::string_view predicate = quad.predicate.text;
    const bool may_reify =
        predicate == annotation_property ||
        std::find(part_properties.begin(), part_properties.end(), predicate) !=
            part_properties.end() ||
        (predicate == vocabulary::rdf_type && quad.object == TermView::iri(statement_class));
    may_reify ? held().add(quad) : Filter::add(quad);
  }

  void finish() override {
    held().arrange();
    for (Rows all = held().rows(); !all.empty();) {
      for (Rows graph = take_run(all, &Row::graph); !graph.empty();) {
        decode(take_run(graph, &Row::subject));
      }
    }
  }

 private:
  void decode(Rows rows) {
    const std::optional<Item> annotation = annotation_in(rows);
    if (!annotation) {
      for (const Row& row : rows) Filter::add(held().quad(row));
      return;
    }
    const Quad quad =
        held().quad({only_object(rows, part_properties[0]), only_object(rows, part_properties[1]),
                     only_object(rows, part_properties[2]), rows[0].graph, 0});
    if (quad.subject.kind == TermKind::none || quad.subject.kind == TermKind::literal ||
        quad.predicate.kind != TermKind::iri || quad.object.kind == TermKind::none) {
      throw error_about(rows[0].subject, "it has an annotation, but reifies no triple")
          .hint(
              "it needs an rdf:subject, an rdf:predicate and an rdf:object; if it names a graph, "
              "use --annotations graphs");
    }
    send(quad, *annotation);
  }
};

class GraphDecoder final : public Decoder {
 public:
  using Decoder::Decoder;

  void add(const Quad& quad) override {
    const bool describes_graph =
        quad.predicate.text == annotation_property || quad.predicate.text == graph_property;
    describes_graph || quad.graph.kind != TermKind::none ? held().add(quad) : Filter::add(quad);
  }

  void finish() override {
    held().arrange();
    for (Rows all = held().rows(); !all.empty();) {
      const Rows graph = take_run(all, &Row::graph);
      graph[0].graph == no_term ? read_descriptions(graph) : decode(graph);
    }
    // A description of no graph that is here is data like any other.
    for (const Row& row : descriptions_) {
      const auto meaning = meanings_.find(row.subject);
      if (meaning == meanings_.end() || !meaning->second.is_used) Filter::add(held().quad(row));
    }
  }

 private:
  struct Meaning {
    Item annotation;
    TermId graph = no_term;
    bool is_used = false;
  };

  void read_descriptions(Rows rows) {
    descriptions_ = rows;
    while (!rows.empty()) {
      const Rows subject = take_run(rows, &Row::subject);
      const std::optional<Item> annotation = annotation_in(subject);
      if (!annotation) continue;
      const TermId graph = only_object(subject, graph_property);
      if (held().terms()[graph].kind == TermKind::literal) {
        throw error_about(subject[0].subject, "a literal cannot name its graph");
      }
      meanings_[subject[0].subject] = {*annotation, graph};
    }
  }

  void decode(Rows graph) {
    Meaning as_it_is{.graph = graph[0].graph};
    const auto found = meanings_.find(graph[0].graph);
    Meaning& meaning = found == meanings_.end() ? as_it_is : found->second;
    meaning.is_used = true;
    for (Row row : graph) {
      row.graph = meaning.graph;
      send(held().quad(row), meaning.annotation);
    }
  }

  Rows descriptions_;
  absl::flat_hash_map<TermId, Meaning> meanings_;
};

class SourceAnnotator final : public Filter {
 public:
  SourceAnnotator(const AnnotationSource& source, QuadSink& sink)
      : Filter(sink), iri_(source.iri) {}

  void add(const Quad& quad) override {
    const Item& source = provenance(quad.graph.kind == TermKind::iri ? quad.graph.text : iri_);
    send({quad.subject, quad.predicate, quad.object}, annotations::otimes(source, quad.annotation));
  }

 private:
  const Item& provenance(std::string_view iri) {
    const auto known = provenances_.find(absl::string_view(iri.data(), iri.size()));
    if (known != provenances_.end()) return known->second;
    constexpr std::array<std::string_view, 2> pieces;
    const std::array values{iri_item(iri)};
    return provenances_[std::string(iri)] =
               annotations::parse(pieces, values, {&annotations::named_domain("provenance")});
  }

  std::string iri_;
  absl::flat_hash_map<std::string, Item> provenances_;
};

}  // namespace

std::optional<AnnotationForm> annotation_form_by_name(std::string_view name) {
  if (name == "drop") return AnnotationForm::drop;
  if (name == "reified") return AnnotationForm::reified;
  if (name == "graphs") return AnnotationForm::graphs;
  if (name == "sources") return AnnotationForm::sources;
  return std::nullopt;
}

std::unique_ptr<QuadWriter> make_annotation_encoder(AnnotationForm form, QuadSink& sink) {
  switch (form) {
    case AnnotationForm::drop: return std::make_unique<Dropper>(sink);
    case AnnotationForm::reified:
    case AnnotationForm::graphs: return std::make_unique<Encoder>(form, sink);
    default: return std::make_unique<Filter>(sink);
  }
}

std::unique_ptr<QuadWriter> make_annotation_decoder(AnnotationForm form,
                                                    const AnnotationSource& source,
                                                    QuadSink& sink) {
  switch (form) {
    case AnnotationForm::reified: return std::make_unique<ReificationDecoder>(source, sink);
    case AnnotationForm::graphs: return std::make_unique<GraphDecoder>(source, sink);
    case AnnotationForm::sources: return std::make_unique<SourceAnnotator>(source, sink);
    default: return std::make_unique<Filter>(sink);
  }
}

std::unique_ptr<QuadWriter> make_default_annotator(Item annotation, QuadSink& sink) {
  return std::make_unique<DefaultAnnotator>(std::move(annotation), sink);
}

}  // namespace xsparql::rdf
