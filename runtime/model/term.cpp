#include "runtime/model/term.hpp"

#include <absl/hash/hash.h>

#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/tree.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql {
namespace {

// A literal with a language tag or a datatype outside XSD. All others need only their item.
struct BoxedLiteral final : Object {
  explicit BoxedLiteral(const TermView& term)
      : text(term.text),
        language(term.language),
        datatype(term.language.empty() ? term.datatype : std::string_view()) {}

  TermView view() const {
    if (!language.empty()) return TermView::tagged(text, language);
    return {.kind = TermKind::literal, .text = text, .datatype = datatype};
  }

  std::string text;
  std::string language;
  std::string datatype;
};

Item node_literal(const Item& item) {
  static const Name xml_lang(vocabulary::xml, "lang", "xml");
  const Node node(item);
  const auto language = node.kind() == NodeKind::element ? node.attribute(xml_lang) : std::nullopt;
  if (!language || language->string_value().empty()) return literal_item(string_item(item));
  return term_item(TermView::tagged(node.string_value(), language->string_value()));
}

}  // namespace

TermView TermView::literal(std::string_view text, Type type) {
  return {.kind = TermKind::literal, .type = type, .text = text, .datatype = datatype_iri(type)};
}

TermView TermView::literal(std::string_view text, std::string_view datatype) {
  return {.kind = TermKind::literal,
          .type = find_datatype(datatype),
          .text = text,
          .datatype = datatype};
}

TermView TermView::tagged(std::string_view text, std::string_view language) {
  return {.kind = TermKind::literal,
          .text = text,
          .datatype = vocabulary::rdf_lang_string,
          .language = language};
}

bool operator==(const TermView& a, const TermView& b) {
  if (a.kind != b.kind || a.type != b.type || a.text != b.text) return false;
  return a.type != Type::none ||
         (a.datatype == b.datatype && equal_ignoring_ascii_case(a.language, b.language));
}

std::size_t TermView::hash() const {
  if (language.empty()) return absl::HashOf(text, kind, type);
  return absl::HashOf(text, ascii_lower(language));
}

std::string TermView::display() const {
  if (kind == TermKind::none) return "UNDEF";
  if (kind == TermKind::iri) return fmt::format("<{}>", text);
  if (kind == TermKind::blank) return fmt::format("_:{}", text);
  if (!language.empty()) return fmt::format("\"{}\"@{}", text, language);
  if (type == Type::string) return fmt::format("\"{}\"", text);
  return fmt::format("\"{}\"^^<{}>", text, datatype);
}

TermId Dictionary::id_of(const Item& term) const {
  if (holds(term)) return term.extra();
  return term.is_absent() ? no_term : find(view_of(term));
}

Item term_item(const TermView& term) {
  if (term.kind == TermKind::none) return {};
  if (term.kind == TermKind::iri) return iri_item(term.text);
  if (term.kind == TermKind::blank) return blank_item(term.text);
  if (term.type != Type::none) return literal_item(Item::string(term.text), term.type);
  return Item::of_new<BoxedLiteral>(Type::literal, term);
}

TermView view_of(const Item& term) {
  switch (term.type()) {
    case Type::stored_term: return term.object<Dictionary>().term(term.extra());
    case Type::iri: return TermView::iri(term.text());
    case Type::blank: return TermView::blank(term.text());
    case Type::literal:
      if (term.has_object()) return term.object<BoxedLiteral>().view();
      return TermView::literal(term.text(), term.datatype());
    default: return {};
  }
}

Item term_text(const Item& term, Type type) {
  if (!term.has_object()) return term.as_type(type);
  return Item::of_text(type, view_of(term).text, term.object<Object>());
}

bool same_term(const Item& a, const Item& b) {
  if (a.type() == Type::stored_term && a.object<Dictionary>().holds(b)) {
    return a.extra() == b.extra();
  }
  return view_of(a) == view_of(b);
}

Item to_term(const Item& item) {
  const Type type = item.type();
  if (is_term(type) || item.is_absent()) return item;
  if (type == Type::any_uri) return item.as_type(Type::iri);
  if (type == Type::node) return node_literal(item);
  if (type == Type::annotation) {
    const auto& annotation = item.object<AnnotationValue>();
    return term_item(TermView::literal(annotation.text(), annotation.datatype()));
  }
  if (is_callable(type)) throw Error("XPTY0004", "{} cannot be an RDF term", describe(item));
  const bool is_plain = type == Type::untyped_atomic || type == Type::graph;
  return literal_item(string_item(item), is_plain ? Type::string : type);
}

}  // namespace xsparql
