#include "api/engine/result_writer.hpp"

#include "adapters/rdf/writer.hpp"
#include "adapters/store/store.hpp"
#include "adapters/store/store_file.hpp"
#include "api/engine/settings.hpp"
#include "runtime/functions/collections/nested_items.hpp"
#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/model/tree.hpp"
#include "runtime/sources/graph_value.hpp"

namespace xsparql::engine {
namespace {

class StoreFileWriter final : public rdf::QuadWriter {
 public:
  StoreFileWriter(const Namespaces& prefixes, rdf::AnnotationForm form, Output& output,
                  unsigned threads)
      : builder_(store::make_builder(threads)),
        drops_annotations_(form == rdf::AnnotationForm::drop),
        output_(output) {
    for (const auto& [name, iri] : prefixes.bindings()) builder_->prefix(name, iri);
  }

  void add(const Quad& quad) override {
    ++count_;
    builder_->add(drops_annotations_ ? Quad{quad.subject, quad.predicate, quad.object, quad.graph}
                                     : quad);
  }
  void prefix(std::string_view name, std::string_view iri) override { builder_->prefix(name, iri); }
  void finish() override {
    const Ref<const Dataset> dataset = builder_->finish();
    store::write_store_file(*dataset, output_);
    constexpr Triple all{no_term, no_term, no_term};
    count_ = dataset->graph(no_term)->match(all).triples.size();
    for (const TermId name : dataset->graph_names())
      count_ += dataset->graph(name)->match(all).triples.size();
  }
  std::uint64_t written() const override { return count_; }

 private:
  std::unique_ptr<DatasetBuilder> builder_;
  std::uint64_t count_ = 0;  // Repeats are known only at the end.
  bool drops_annotations_;
  Output& output_;
};

class CountingWriter final : public rdf::QuadWriter {
 public:
  CountingWriter(std::unique_ptr<rdf::QuadWriter> writer,
                 const std::function<void(std::uint64_t)>& report)
      : writer_(std::move(writer)), report_(report) {}

  void add(const Quad& quad) override {
    constexpr std::uint64_t interval = 16384;
    writer_->add(quad);
    if (++count_ % interval == 0) report_(written());
  }
  void prefix(std::string_view name, std::string_view iri) override { writer_->prefix(name, iri); }
  void finish() override {
    writer_->finish();
    report_(written());
  }
  std::uint64_t written() const override { return writer_->written(); }

 private:
  std::unique_ptr<rdf::QuadWriter> writer_;
  const std::function<void(std::uint64_t)>& report_;
  std::uint64_t count_ = 0;
};

bool holds_markup(const Item& item) {
  const Sequence whole(item);
  NestedItems items(whole);
  while (const Item* each = items.next()) {
    if (each->type() == Type::array) items.open(each->object<Array>());
    if (each->type() == Type::node && Node(*each).kind() != NodeKind::text) return true;
  }
  return false;
}

}  // namespace

ResultWriter::ResultWriter(ResultSettings settings, Context& context, Output& output)
    : settings_(std::move(settings)), format_(settings_.run), context_(context), output_(output) {}

ResultWriter::~ResultWriter() = default;

ItemSink& ResultWriter::start_items() {
  if (graphs_) {
    throw Error("", "the result mixes RDF graphs with other items")
        .hint("return only graphs, or use string(...) for a graph's Turtle");
  }
  Serialization parameters = format_.for_items(settings_.serialization);
  takes_only_text_ = format_.takes_only_text(settings_.serialization);
  parameters.final_newline =
      parameters.method != Serialization::Method::text || format_.is_for_terminal();
  items_ = context_.services().xml->serializer(parameters, output_);
  return *items_;
}

void ResultWriter::start_graphs() {
  const Home& home = settings_.home;
  const rdf::AnnotationForm form = annotation_form(settings_.options);
  if (format_.is_store()) {
    graphs_ = std::make_unique<StoreFileWriter>(home.prefixes, form, output_,
                                                context_.allowance().threads);
    return;
  }
  std::optional<rdf::Format> format = format_.for_graphs();
  if (!format && has_named_graphs_) format = rdf::Format::trig;
  if (!format && home.is_mapping && form != rdf::AnnotationForm::sources)
    format = rdf::Format::nquads;
  const auto duplicates = settings_.run.keep_duplicates || home.is_distinct
                              ? rdf::Duplicates::keep
                              : rdf::Duplicates::remove;
  const rdf::WriterOptions options{.duplicates = duplicates,
                                   .annotations = form,
                                   .unique_predicates = home.unique_predicates,
                                   .threads = context_.allowance().threads,
                                   // The rest is for the run's joins and sorts.
                                   .memory = context_.allowance().memory / 3};
  graphs_ = rdf::make_writer(format, home.prefixes, home.rdf_base, options, output_);
}

QuadSink* ResultWriter::quads() {
  if (!graphs_ && !items_ && !format_.demands_items()) {
    start_graphs();
    if (const auto& progress = settings_.run.progress)
      graphs_ = std::make_unique<CountingWriter>(std::move(graphs_), progress);
  }
  return graphs_.get();
}

void ResultWriter::write_dataset(const Dataset& dataset) {
  if (format_.is_store() && annotation_form(settings_.options) != rdf::AnnotationForm::drop) {
    store::write_store_file(dataset, output_);
    is_written_ = true;
    return;
  }
  has_named_graphs_ = !dataset.graph_names().empty();
  start_graphs();
  store::replay_prefixes(dataset, *graphs_);
  dataset.replay(*graphs_);
}

void ResultWriter::item(const Item& item) {
  if (item.type() == Type::dataset) return write_dataset(item.object<Dataset>());
  QuadSink* sink = item.type() == Type::graph ? quads() : nullptr;
  if (sink != nullptr) return item.object<GraphValue>().replay(*sink);
  ItemSink& written = items();
  if (takes_only_text_ && holds_markup(item)) format_.refuse_markup();
  written.item(item);
}

void ResultWriter::finish() {
  if (is_written_) return;
  if (!graphs_ && !items_ && format_.demands_graphs()) start_graphs();
  if (!graphs_) return items().finish();
  graphs_->finish();
  if (settings_.home.is_mapping) settle_unmatched_names(graphs_->written(), context_);
}

}  // namespace xsparql::engine
