#include <algorithm>

#include "adapters/rdf/writing/writers.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

// JSON-LD takes a term for a prefix only if its IRI ends in a delimiter. And it would take the
// scheme of `geo:52,13` for the prefix `geo`, so no prefix may be the scheme of such an IRI.
PrefixTable json_ld_prefixes(const Document& document) {
  absl::flat_hash_set<std::string_view> schemes;
  const auto note_scheme = [&](std::string_view iri) {
    const std::size_t colon = iri.find(':');
    if (iri.substr(colon + 1, 2) != "//") schemes.insert(iri.substr(0, colon));
  };
  const TermTable& terms = document.statements.terms();
  for (TermId id = 1; id < terms.size(); ++id) {
    if (terms[id].kind == TermKind::iri) note_scheme(terms[id].text);
  }
  for (const auto& binding : document.prefixes.bindings()) note_scheme(binding.second);

  constexpr std::string_view delimiters = ":/?#[]@";
  PrefixTable usable;
  for (const auto& [prefix, iri] : document.prefixes.bindings()) {
    const bool ends_in_delimiter = delimiters.find(iri.back()) != std::string_view::npos;
    if (!prefix.empty() && ends_in_delimiter && !schemes.contains(prefix)) usable.add(prefix, iri);
  }
  return usable;
}

// Flattened: a node object for each subject of each graph. Literals are always strings, as JSON's
// own numbers would lose their spelling.
class JsonLdWriter {
 public:
  JsonLdWriter(const Document& document, Output& output)
      : rows_(document.statements.rows()),
        terms_(document.statements.terms()),
        output_(output),
        prefixes_(json_ld_prefixes(document)),
        labels_(terms_) {}

  void write() {
    open('{');
    write_context();
    start_member("@graph");
    open('[');
    for (Rows rows = rows_; !rows.empty();) {
      const Rows graph = take_run(rows, &Row::graph);
      graph[0].graph == no_term ? write_nodes(graph) : write_named_graph(graph);
    }
    close(']');
    close('}');
    output_.write(text_ += '\n');
  }

 private:
  void new_line() {
    output_.write(text_);
    text_.assign("\n").append(2 * indent_, ' ');
  }

  void open(char bracket) {
    text_ += bracket;
    ++indent_;
    is_first_ = true;
  }

  void close(char bracket) {
    --indent_;
    if (!std::exchange(is_first_, false)) new_line();
    text_ += bracket;
  }

  void start_item() {
    if (!std::exchange(is_first_, false)) text_ += ',';
    new_line();
  }

  void start_member(std::string_view key) {
    start_item();
    append_quoted(text_, key);
    text_ += ": ";
  }

  void write_context() {
    if (prefixes_.bindings().empty()) return;
    start_member("@context");
    open('{');
    for (const auto& [prefix, iri] : prefixes_.bindings()) {
      start_member(prefix);
      append_quoted(text_, iri);
    }
    close('}');
  }

  void open_node(TermId id) {
    start_item();
    open('{');
    start_member("@id");
    write_identifier(id);
  }

  void write_named_graph(Rows graph) {
    open_node(graph[0].graph);
    start_member("@graph");
    open('[');
    write_nodes(graph);
    close(']');
    close('}');
  }

  void write_nodes(Rows graph) {
    while (!graph.empty()) {
      Rows subject = take_run(graph, &Row::subject);
      open_node(subject[0].subject);
      while (!subject.empty()) write_property(take_run(subject, &Row::predicate));
      close('}');
    }
  }

  void write_property(Rows rows) {
    const std::string_view predicate = terms_[rows[0].predicate].text;
    const auto has_iri = [&](const Row& row) { return terms_[row.object].kind == TermKind::iri; };
    const bool is_type =
        predicate == vocabulary::rdf_type && std::all_of(rows.begin(), rows.end(), has_iri);
    start_member(is_type ? "@type" : compact(predicate));
    if (rows.size() > 1) open('[');
    for (const Row& row : rows) {
      if (rows.size() > 1) start_item();
      is_type ? write_identifier(row.object) : write_value(row.object);
    }
    if (rows.size() > 1) close(']');
  }

  void write_value(TermId id) {
    const TermView term = terms_[id];
    if (term.type == Type::string) return append_quoted(text_, term.text);
    if (term.kind != TermKind::literal) {
      text_ += R"({ "@id": )";
      write_identifier(id);
    } else {
      append_quoted(text_ += R"({ "@value": )", term.text);
      const bool is_tagged = !term.language.empty();
      text_ += is_tagged ? R"(, "@language": )" : R"(, "@type": )";
      append_quoted(text_, is_tagged ? term.language : compact(term.datatype));
    }
    text_ += " }";
  }

  void write_identifier(TermId id) {
    const TermView node = terms_[id];
    if (node.kind == TermKind::iri) return append_quoted(text_, compact(node.text));
    labels_.append(text_ += "\"_:", id);
    text_ += '"';
  }

  // The view lasts until the next call.
  std::string_view compact(std::string_view iri) {
    check_iri(iri);
    const PrefixTable::Binding* binding = prefixes_.abbreviation(iri);
    if (binding == nullptr || binding->second.size() == iri.size()) return iri;
    return compacted_.assign(binding->first).append(":").append(iri.substr(binding->second.size()));
  }

  Rows rows_;
  const TermTable& terms_;
  Output& output_;
  PrefixTable prefixes_;
  BlankLabels labels_;

  std::string text_;
  std::string compacted_;
  std::size_t indent_ = 0;
  bool is_first_ = true;  // In the innermost array or object.
};

}  // namespace

void write_json_ld(const Document& document, Output& output) {
  JsonLdWriter(document, output).write();
}

}  // namespace xsparql::rdf
