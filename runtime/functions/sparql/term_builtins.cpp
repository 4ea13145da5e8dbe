#include "runtime/functions/families.hpp"
#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"

// The functions on RDF terms, section 17.4.2 of SPARQL 1.1.
namespace xsparql::sparql {
namespace {

template <TermKind Kind>
Verdict is_of_kind(const Operand& term) {
  if (term.is_error()) return std::nullopt;
  return term.kind() == Kind;
}

Verdict is_number(const Operand& term) {
  if (term.is_error()) return std::nullopt;
  return !term.number().is_absent();
}

Outcome str(const Operand& term) {
  if (term.kind() == TermKind::blank) return std::nullopt;
  return term.spelling();
}

Outcome lang(const Operand& literal) {
  if (!literal.is_literal()) return std::nullopt;
  return Item::string(literal.language());
}

// Items borrow text that lasts as long as the process under this owner's name.
const Object& lasting_text() {
  static const struct Owner : Object {
    Owner() { pin(); }
  } owner;
  return owner;
}

Outcome datatype(const Operand& literal) {
  if (!literal.is_literal()) return std::nullopt;
  if (literal.is_tagged()) {
    return Item::of_text(Type::iri, vocabulary::rdf_lang_string, lasting_text());
  }
  if (literal.type() == Type::none) return iri_item(literal.datatype());
  return Item::of_text(Type::iri, datatype_iri(literal.type()), lasting_text());
}

// Basic filtering, of RFC 4647.
Verdict lang_matches(const Operand& tag_literal, const Operand& range_literal) {
  if (!tag_literal.is_plain() || !range_literal.is_plain()) return std::nullopt;
  const std::string_view tag = tag_literal.text();
  const std::string_view range = range_literal.text();
  if (range == "*") return !tag.empty();
  if (tag.size() > range.size() && tag[range.size()] != '-') return false;
  return equal_ignoring_ascii_case(tag.substr(0, range.size()), range);
}

Outcome iri(const Call& call, const Operand& reference) {
  if (reference.is_iri()) return reference.item();
  if (!reference.is_plain()) return std::nullopt;
  if (is_absolute_iri(reference.text())) return reference.spelling().as_type(Type::iri);
  const std::string resolved = resolve_uri(reference.text(), call.statics.rdf_base);
  if (!is_absolute_iri(resolved)) return std::nullopt;
  return iri_item(resolved);
}

Outcome new_bnode(const Call& call) { return call.context.fresh_blank(); }

// One node for each label in each solution, which has a fresh node to stand for it.
Outcome labelled_bnode(const Operand& label, const Operand& solution) {
  if (!label.is_plain()) return std::nullopt;
  return blank_item(std::string(solution.text()).append("-").append(label.text()));
}

Outcome strdt(const Operand& text, const Operand& type) {
  if (!text.is_plain() || !type.is_iri() || type.text() == vocabulary::rdf_lang_string) {
    return std::nullopt;
  }
  return term_item(TermView::literal(text.text(), type.text()));
}

Outcome strlang(const Operand& text, const Operand& tag) {
  if (!text.is_plain() || !tag.is_plain() || !is_language_tag(tag.text())) return std::nullopt;
  return term_item(TermView::tagged(text.text(), tag.text()));
}

}  // namespace

void add_term_builtins(FunctionLibrary& library) {
  library.add<is_of_kind<TermKind::iri>>({.name = "sparql:isiri"});
  library.add<is_of_kind<TermKind::iri>>({.name = "sparql:isuri"});
  library.add<is_of_kind<TermKind::blank>>({.name = "sparql:isblank"});
  library.add<is_of_kind<TermKind::literal>>({.name = "sparql:isliteral"});
  library.add<is_number>({.name = "sparql:isnumeric"});
  library.add<str>({.name = "sparql:str"});
  library.add<lang>({.name = "sparql:lang"});
  library.add<datatype>({.name = "sparql:datatype"});
  library.add<lang_matches>({.name = "sparql:langmatches"});
  library.add<iri>({.name = "sparql:iri"});
  library.add<iri>({.name = "sparql:uri"});
  library.add<new_bnode>({.name = "sparql:bnode", .effects = Effects::fresh});
  library.add<labelled_bnode>({.name = "sparql:bnode"});
  library.add<strdt>({.name = "sparql:strdt"});
  library.add<strlang>({.name = "sparql:strlang"});
}

}  // namespace xsparql::sparql
