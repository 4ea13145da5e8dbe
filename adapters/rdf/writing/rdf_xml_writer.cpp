#include "adapters/rdf/rdf_xml_names.hpp"
#include "adapters/rdf/unfit_format.hpp"
#include "adapters/rdf/writing/writers.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

// Where the longest XML name that ends the IRI starts, or npos.
std::size_t start_of_local_name(std::string_view iri) {
  std::size_t start = std::string_view::npos;
  for (std::size_t next = 0; next < iri.size();) {
    const std::size_t at = next;
    const char32_t c = utf8::next(iri, next);
    if (!is_name_char(c)) start = std::string_view::npos;
    if (start == std::string_view::npos && is_name_start(c)) start = at;
  }
  return start;
}

bool can_name_property(std::string_view space, std::string_view local) {
  if (space == vocabulary::rdf) {
    return !is_syntax_name(local) && local != "Description" && local != "li";
  }
  return space != vocabulary::xmlns;
}

class RdfXmlWriter {
 public:
  RdfXmlWriter(const Document& document, Output& output)
      : statements_(document.statements),
        terms_(statements_.terms()),
        output_(output),
        labels_(terms_) {
    namespaces_.add("rdf", vocabulary::rdf);
    for (const auto& [prefix, iri] : document.prefixes.bindings()) {
      const bool is_reserved = ascii_lower(prefix).starts_with("xml") || iri == vocabulary::xml ||
                               iri == vocabulary::xmlns;
      if (!prefix.empty() && !is_reserved) namespaces_.add(prefix, iri);
    }
    for (const Row& row : statements_.rows()) {
      std::string& name = element_names_[row.predicate];
      if (name.empty()) name = element_name(terms_[row.predicate].text);
    }
  }

  void write() {
    text_ = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF";
    for (const auto& [prefix, iri] : namespaces_.bindings()) {
      write_attribute("\n    xmlns:" + prefix, iri);
    }
    text_ += ">\n";
    for (Rows rows = statements_.rows(); !rows.empty();) {
      write_description(take_run(rows, &Row::subject));
    }
    output_.write(text_ += "</rdf:RDF>\n");
  }

 private:
  std::string element_name(std::string_view predicate) {
    const std::size_t start = start_of_local_name(predicate);
    const std::string_view space = predicate.substr(0, start);
    if (start != std::string_view::npos && can_name_property(space, predicate.substr(start))) {
      if (namespaces_.find(space) == nullptr) namespaces_.add(fresh_prefix(), space);
      if (const auto* binding = namespaces_.find(space)) {
        return fmt::format("{}:{}", binding->first, predicate.substr(start));
      }
    }
    throw UnfitFormat(
        Error("", "RDF/XML cannot make an element's name of the predicate <{}>", predicate)
            .hint("use --to turtle or --to ntriples"));
  }

  std::string fresh_prefix() {
    for (;;) {
      std::string prefix = fmt::format("ns{}", ++fresh_prefixes_);
      if (!namespaces_.has_prefix(prefix)) return prefix;
    }
  }

  void write_description(Rows rows) {
    text_ += "  <rdf:Description";
    write_node(" rdf:about", rows[0].subject);
    text_ += ">\n";
    for (const Row& row : rows) {
      write_property(element_names_[row.predicate], row.object);
      output_.write(text_);
      text_.clear();
    }
    text_ += "  </rdf:Description>\n";
  }

  void write_property(std::string_view name, TermId id) {
    const TermView object = terms_[id];
    text_.append("    <").append(name);
    if (object.kind != TermKind::literal) {
      write_node(" rdf:resource", id);
      text_ += "/>\n";
      return;
    }
    if (!object.language.empty()) {
      write_attribute(" xml:lang", object.language);
    } else if (object.type != Type::string) {
      check_iri(object.datatype);
      write_attribute(" rdf:datatype", object.datatype);
    }
    spelling_xml([&] { append_xml_text(text_ += '>', object.text); });
    text_.append("</").append(name).append(">\n");
  }

  void write_node(std::string_view iri_attribute, TermId id) {
    const TermView node = terms_[id];
    if (node.kind == TermKind::iri) {
      check_iri(node.text);
      write_attribute(iri_attribute, node.text);
    } else {
      labels_.append(text_ += " rdf:nodeID=\"", id);
      text_ += '"';
    }
  }

  void write_attribute(std::string_view spaced_name, std::string_view value) {
    spelling_xml([&] { append_xml_attribute(text_.append(spaced_name).append("=\""), value); });
    text_ += '"';
  }

  const StatementTable& statements_;
  const TermTable& terms_;
  Output& output_;
  BlankLabels labels_;
  PrefixTable namespaces_;
  std::size_t fresh_prefixes_ = 0;
  absl::flat_hash_map<TermId, std::string> element_names_;
  std::string text_;
};

}  // namespace

void write_rdf_xml(const Document& document, Output& output) {
  RdfXmlWriter(document, output).write();
}

}  // namespace xsparql::rdf
