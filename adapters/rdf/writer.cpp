#include "adapters/rdf/writer.hpp"

#include <algorithm>
#include <array>

#include "adapters/rdf/base_iri.hpp"
#include "adapters/rdf/turtle_lexer.hpp"
#include "adapters/rdf/unfit_format.hpp"
#include "adapters/rdf/writing/writers.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::rdf {
namespace {

bool is_node(const TermView& term) {
  return term.kind == TermKind::iri || term.kind == TermKind::blank;
}

// Lets through to a format's writer only what that format can express.
class FormatGate final : public QuadWriter {
 public:
  // `title` is the format's, as the user knows it.
  FormatGate(Format format, std::string_view title, std::string_view base,
             std::unique_ptr<QuadWriter> writer)
      : format_(format), title_(title), base_(base), writer_(std::move(writer)) {}

  void add(const Quad& quad) override {
    if (!quad.annotation.is_absent() && !admits(quad.annotation)) return;
    check_terms(quad);
    if (has_only_absolute_iris(quad)) return writer_->add(quad);
    writer_->add(resolved(quad));
  }

  void prefix(std::string_view prefix, std::string_view iri) override {
    writer_->prefix(prefix, base_.resolve(iri, scratch_[0]));
  }
  void finish() override { writer_->finish(); }
  std::uint64_t written() const override { return writer_->written(); }

 private:
  bool admits(const Item& annotation) const {
    if (annotations::is_bottom(annotation)) return false;
    if (format_ == Format::attl || annotations::is_top(annotation)) return true;
    throw UnfitFormat(Error("", "{} cannot hold the annotation {}", title_,
                            excerpt(annotation.object<Printable>().text()))
                          .hint("use --to attl, or choose --annotations reified, graphs or drop"));
  }

  void check_terms(const Quad& quad) const {
    const bool is_named = quad.graph.kind != TermKind::none;
    if (!is_node(quad.subject) || quad.predicate.kind != TermKind::iri ||
        quad.object.kind == TermKind::none || (is_named && !is_node(quad.graph))) {
      throw Error("", "{} {} {} is not an RDF statement", quad.subject.display(),
                  quad.predicate.display(), quad.object.display());
    }
    if (const auto tag = quad.object.language; !tag.empty() && !is_language_tag(tag)) {
      throw Error("", "{} is not a language tag", excerpt(tag))
          .hint("a tag is letters, then letters or digits after each hyphen, as in en-GB");
    }
    if (is_named && !has_named_graphs(format_)) {
      throw UnfitFormat(
          Error("", "{} cannot hold the named graph {}", title_, quad.graph.display())
              .hint(quad.annotation.is_absent()
                        ? "use --to trig or --to nquads"
                        : "use --to trig with --annotations reified, graphs or drop"));
    }
  }

  // A term's own IRI, or a literal's datatype if it may be relative.
  template <class Term>
  static auto* iri_in(Term& term) {
    const bool has_datatype = term.kind == TermKind::literal && term.type == Type::none;
    return term.kind == TermKind::iri ? &term.text : has_datatype ? &term.datatype : nullptr;
  }

  static bool has_only_absolute_iris(const Quad& quad) {
    const auto passes = [](const TermView& term) {
      const std::string_view* iri = iri_in(term);
      return iri == nullptr || is_absolute(*iri);
    };
    return passes(quad.subject) && passes(quad.predicate) && passes(quad.object) &&
           passes(quad.graph);
  }

  Quad resolved(Quad quad) {
    const bool allows_relative =
        format_ == Format::turtle || format_ == Format::trig || format_ == Format::attl;
    std::string* scratch = scratch_.data();
    for (TermView* term : {&quad.subject, &quad.predicate, &quad.object, &quad.graph}) {
      std::string_view* iri = iri_in(*term);
      if (iri == nullptr) continue;
      *iri = base_.resolve(*iri, *scratch++);
      if (allows_relative || is_absolute(*iri)) continue;
      throw UnfitFormat(Error("", "{} cannot hold the relative IRI <{}>", title_, *iri)
                            .hint("give a base with --base, or use --to turtle"));
    }
    return quad;
  }

  Format format_;
  std::string_view title_;
  BaseIri base_;
  std::unique_ptr<QuadWriter> writer_;
  std::array<std::string, 4> scratch_;
};

// Collects the statements, for a format that groups them.
class DocumentWriter final : public QuadWriter {
 public:
  using Write = void (*)(const Document&, Output&);

  DocumentWriter(Write write, std::string_view base, Duplicates duplicates, Output& output)
      : write_(write),
        document_{StatementTable(duplicates), {}, std::string(base)},
        output_(output) {}

  void add(const Quad& quad) override { document_.statements.add(quad); }
  void prefix(std::string_view prefix, std::string_view iri) override {
    document_.prefixes.add(prefix, iri);
  }
  void finish() override {
    document_.statements.arrange();
    write_(document_, output_);
  }
  std::uint64_t written() const override { return document_.statements.rows().size(); }

 private:
  Write write_;
  Document document_;
  Output& output_;
};

// Groups the statements of Turtle and its kin unless they are too many. Then each gets a line.
class GroupingWriter final : public QuadWriter {
 public:
  GroupingWriter(std::string_view base, const WriterOptions& options, Output& output)
      : options_(options),
        document_(new Document{StatementTable(options.duplicates), {}, std::string(base)}),
        output_(output) {}

  void add(const Quad& quad) override {
    if (lines_) return lines_->add(quad);
    document_->statements.add(quad);
    if (document_->statements.bytes() > most_bytes()) start_lines();
  }
  void prefix(std::string_view prefix, std::string_view iri) override {
    if (document_) document_->prefixes.add(prefix, iri);
  }
  void finish() override {
    if (lines_) return lines_->finish();
    document_->statements.arrange();
    write_turtle_family(*document_, output_);
  }
  std::uint64_t written() const override {
    return lines_ ? lines_->written() : document_->statements.rows().size();
  }

 private:
  // Where duplicates are kept, nothing but the look of the output needs memory.
  std::uint64_t most_bytes() const {
    constexpr std::uint64_t for_looks = 32U << 20U;
    return options_.duplicates == Duplicates::keep ? std::min(options_.memory, for_looks)
                                                   : options_.memory;
  }

  void start_lines() {
    // This merges the annotations of repeats.
    if (document_->statements.domain() != nullptr) document_->statements.arrange();
    lines_ = make_line_writer(options_, output_, start_turtle_lines(*document_, output_));
    const std::unique_ptr<Document> held = std::move(document_);
    for (const Row& row : held->statements.rows()) lines_->add(held->statements.quad(row));
  }

  WriterOptions options_;
  std::unique_ptr<Document> document_;
  Output& output_;
  std::unique_ptr<QuadWriter> lines_;
};

class FilteredWriter final : public QuadWriter {
 public:
  FilteredWriter(AnnotationForm form, std::unique_ptr<QuadWriter> writer)
      : writer_(std::move(writer)), filter_(make_annotation_encoder(form, *writer_)) {}

  void add(const Quad& quad) override { filter_->add(quad); }
  void prefix(std::string_view prefix, std::string_view iri) override {
    filter_->prefix(prefix, iri);
  }
  void finish() override {
    filter_->finish();
    writer_->finish();
  }
  std::uint64_t written() const override { return writer_->written(); }

 private:
  std::unique_ptr<QuadWriter> writer_;
  std::unique_ptr<QuadWriter> filter_;
};

std::unique_ptr<QuadWriter> make_unchecked_writer(Format format, std::string_view base,
                                                  const WriterOptions& options, Output& output) {
  if (is_line_based(format)) return make_line_writer(options, output);
  if (format != Format::rdfxml && format != Format::jsonld)
    return std::make_unique<GroupingWriter>(base, options, output);
  const DocumentWriter::Write write = format == Format::rdfxml ? write_rdf_xml : write_json_ld;
  return std::make_unique<DocumentWriter>(write, base, options.duplicates, output);
}

}  // namespace

std::unique_ptr<QuadWriter> make_writer(std::optional<Format> format, const Namespaces& prefixes,
                                        std::string_view base, const WriterOptions& options,
                                        Output& output) {
  const AnnotationForm form = options.annotations;
  const Format chosen =
      format.value_or(form == AnnotationForm::graphs ? Format::trig : Format::attl);
  const Format known_as = !format && chosen == Format::attl ? Format::turtle : chosen;
  std::unique_ptr<QuadWriter> writer = std::make_unique<FormatGate>(
      chosen, names_of(known_as).title, base, make_unchecked_writer(chosen, base, options, output));
  const bool is_standard_form = form == AnnotationForm::reified || form == AnnotationForm::graphs;
  if (form == AnnotationForm::drop || (is_standard_form && format != Format::attl)) {
    writer = std::make_unique<FilteredWriter>(form, std::move(writer));
  }
  for (const auto& [prefix, iri] : prefixes.bindings()) writer->prefix(prefix, iri);
  return writer;
}

}  // namespace xsparql::rdf
