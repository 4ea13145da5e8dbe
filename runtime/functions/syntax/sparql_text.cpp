#include "runtime/functions/syntax/sparql_text.hpp"

#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql {
namespace {

void append_quoted(std::string& text, std::string_view value) {
  text += '"';
  for (std::size_t i = 0; i < value.size(); ++i) {
    const char c = value[i];
    const bool follows_backslash = i > 0 && value[i - 1] == '\\';
    if (c == '\n' || c == '\r') {
      text += c == '\n' ? "\\n" : "\\r";
    } else if (follows_backslash && (c == 'u' || c == 'U')) {
      // A server may expand \u before it reads strings, and would then see one in `\\u`.
      text += fmt::format("\\u{:04X}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
  }
  text += '"';
}

void append_sparql_term(std::string& text, const TermView& term) {
  if (term.kind == TermKind::blank) {
    text += unmatchable_term;
  } else if (term.kind == TermKind::iri) {
    text += fmt::format("<{}>", escape_iri(term.text));
  } else {
    append_quoted(text, term.text);
    if (!term.language.empty()) {
      // An element's xml:lang may hold anything.
      if (!is_language_tag(term.language)) {
        throw Error("", "{} is not a language tag", excerpt(term.language));
      }
      text += fmt::format("@{}", term.language);
    } else if (term.type != Type::string) {
      text += fmt::format("^^<{}>", escape_iri(term.datatype));
    }
  }
}

}  // namespace

std::string sparql_text(const Sequence& items, std::string_view fallback) {
  std::string text(items.empty() ? fallback : "");
  for (const Item& item : items) {
    if (!text.empty()) text += ' ';
    append_sparql_term(text, view_of(to_term(item)));
  }
  return text;
}

}  // namespace xsparql
