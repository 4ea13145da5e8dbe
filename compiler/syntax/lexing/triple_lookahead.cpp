#include "compiler/syntax/lexing/triple_lookahead.hpp"

#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

bool at_iri(const Cursor& cursor) { return cursor.is(Tokens::IRI, Tokens::PREFIXED_NAME); }

bool at_literal(const Cursor& cursor) {
  return cursor.is(Tokens::RDF_STRING, Tokens::RDF_INTEGER, Tokens::RDF_DECIMAL,
                   Tokens::RDF_DOUBLE);
}

bool at_keyword(const Cursor& cursor) {
  return cursor.is(Tokens::WORD) && is_pattern_keyword(cursor.text());
}

bool allows_quads(const Cursor& cursor) {
  return cursor.region() == Region::graph_template && cursor.program().is_xsparql();
}

// Passes `{ XQuery }` by counting braces outside strings. A quote that is joined to a word is
// taken for element text.
bool skip_embedded(Cursor& cursor) {
  if (!cursor.at("{") || !cursor.program().is_xsparql()) return false;
  const std::string_view text = cursor.program().all();
  std::size_t depth = 0;
  for (std::size_t at = cursor.offset(); at < text.size(); ++at) {
    const char c = text[at];
    if ((c == '"' || c == '\'') && !is_name_char(static_cast<unsigned char>(text[at - 1]))) {
      const std::size_t close = text.find(c, at + 1);
      if (close != std::string_view::npos) at = close;
    }
    if (c == '{') ++depth;
    if (c == '}' && --depth == 0) {
      cursor.move_to(at + 1);
      return true;
    }
  }
  return false;
}

bool skip_brackets(Cursor& cursor) {
  std::size_t depth = 0;
  do {
    if (cursor.is(end_of_text) || cursor.at("}")) return false;
    if (cursor.at("( [")) ++depth;
    if (cursor.at(") ]")) --depth;
    if (!skip_embedded(cursor)) cursor.advance();
  } while (depth != 0);
  return true;
}

// A term without its language or datatype.
bool skip_bare_term(Cursor& cursor) {
  if (cursor.take("<")) return skip_embedded(cursor) && cursor.take(">");
  if (cursor.take("_")) return cursor.take(":") && skip_embedded(cursor);
  if (cursor.at("{")) {
    if (!skip_embedded(cursor)) return false;
    if (!cursor.gap().empty() || !cursor.text().starts_with(':')) return true;
  }
  const bool may_be_computed = cursor.is(Tokens::BLANK_LABEL) || cursor.text().ends_with(':');
  if (!at_iri(cursor) && !at_literal(cursor) && !cursor.is(Tokens::VARIABLE, Tokens::BLANK_LABEL) &&
      !cursor.at("true false")) {
    return false;
  }
  cursor.advance();
  if (may_be_computed && allows_quads(cursor) && cursor.gap().empty()) skip_embedded(cursor);
  return true;
}

bool skip_node(Cursor& cursor) {
  if (cursor.at("( [")) return skip_brackets(cursor);
  if (!skip_bare_term(cursor)) return false;
  if (cursor.at("^") && cursor.next().at("^")) {
    cursor = cursor.next().next();
    return skip_bare_term(cursor);
  }
  if ((cursor.take("@") && !skip_embedded(cursor)) || cursor.is(Tokens::LANGUAGE_TAG)) {
    cursor.advance();
  }
  return true;
}

bool skip_verb(Cursor& cursor) {
  if (cursor.is(Tokens::VARIABLE) || cursor.at("<")) return skip_bare_term(cursor);
  if (allows_quads(cursor)) return cursor.take("a") || skip_bare_term(cursor);
  do {
    while (cursor.take("^ !")) {
    }
    if (at_iri(cursor) || cursor.at("a")) {
      cursor.advance();
    } else if (!cursor.at("(") || !skip_brackets(cursor)) {
      return false;
    }
    cursor.take("? * +");
  } while (cursor.take("/ |"));
  return true;
}

bool skip_triple(Cursor& cursor) {
  return skip_node(cursor) && skip_verb(cursor) && skip_node(cursor);
}

// The values of all domains have one form: atoms in brackets, separated by `,`, `&` or `|`.
class AnnotationSkimmer {
 public:
  // Whether the value had a separator or square brackets, and so is no RDF term.
  bool is_structured() const { return structured_; }

  bool skip_value(Cursor& cursor, std::size_t depth = 0) {
    constexpr std::size_t deepest = 32;
    if (depth == deepest) return false;
    if (cursor.at("{")) return skip_set(cursor, depth) || skip_embedded(cursor);
    if (cursor.take("(")) return skip_list(cursor, depth) && cursor.take(")");
    if (!cursor.take("[")) return skip_atom(cursor);
    structured_ = true;
    evident_ = true;
    return skip_list(cursor, depth, Words::allowed) && cursor.take("]");
  }

  // Changes nothing if it fails.
  bool skip_set(Cursor& cursor, std::size_t depth = 0) {
    AnnotationSkimmer inner;
    Cursor end = cursor.next();
    if (!inner.skip_list(end, depth) || !end.take("}")) return false;
    if (!inner.evident_ && cursor.program().is_xsparql()) return false;
    structured_ = structured_ || inner.structured_ || inner.evident_;
    evident_ = true;
    cursor = end;
    return true;
  }

 private:
  enum class Words : std::uint8_t { refused, allowed };

  bool skip_list(Cursor& cursor, std::size_t depth, Words words = Words::refused) {
    while (true) {
      const bool is_word = words == Words::allowed && skip_word(cursor);
      if (!is_word && !skip_value(cursor, depth + 1)) return false;
      if (!cursor.at(", & |")) return true;
      structured_ = true;
      evident_ = evident_ || !cursor.at(",") || (depth != 0 && at_literal(cursor.next()));
      cursor.advance();
    }
  }

  static bool skip_word(Cursor& cursor) {
    const Cursor word = cursor.at("+ -") ? cursor.next() : cursor;
    if (!word.is(Tokens::WORD) && !word.at("∞")) return false;
    cursor = word.next();
    return true;
  }

  bool skip_atom(Cursor& cursor) {
    if (!at_iri(cursor) && !at_literal(cursor) && !cursor.is(Tokens::VARIABLE)) return false;
    evident_ = evident_ || at_iri(cursor);
    cursor.advance();
    return true;
  }

  bool structured_ = false;
  bool evident_ = false;  // It would make an odd XQuery expression, unlike `$a, $b` or `0.5`.
};

bool at_structured_annotation(Cursor cursor) {
  AnnotationSkimmer skimmer;
  const bool found =
      cursor.at("{") ? skimmer.skip_set(cursor) : cursor.at("[ (") && skimmer.skip_value(cursor);
  return found && skimmer.is_structured();
}

// Whether a `{` in a pattern opens a group, rather than an XQuery expression.
bool at_group(Cursor cursor) {
  if (!cursor.at("{") || cursor.region() != Region::pattern) return false;
  if (!cursor.program().is_xsparql()) return true;
  while (cursor.take("{")) {
  }
  return cursor.at("} [ (") || at_keyword(cursor) || cursor.text().starts_with('?') ||
         cursor.is(Tokens::IRI, Tokens::BLANK_LABEL) || skip_triple(cursor);
}

bool at_end_of_triple(const Cursor& cursor) {
  return cursor.at(". ; , }") || at_keyword(cursor) || at_group(cursor) ||
         (cursor.region() == Region::pattern && at_structured_annotation(cursor));
}

bool at_whole_triple(Cursor cursor) { return skip_triple(cursor) && at_end_of_triple(cursor); }

bool at_whole_quad(Cursor cursor) {
  return skip_triple(cursor) && at_graph_name(cursor) && skip_node(cursor) &&
         at_end_of_triple(cursor);
}

// In a template, `{e}` may also be a statement that adds graphs.
bool is_nested_statement(const Cursor& start, const Cursor& end) {
  const std::string_view text = start.program().between(start.offset(), end.offset());
  return end.at(".") || text.find("construct") != std::string_view::npos;
}

}  // namespace

bool at_triple(Cursor cursor) { return at_whole_triple(cursor) || at_whole_quad(cursor); }

bool at_annotated_triple(Cursor cursor) {
  if (!cursor.take("(") || !skip_triple(cursor)) return false;
  while (cursor.take(",")) skip_node(cursor);
  if (!cursor.take(")") || !cursor.text().starts_with(':')) return false;
  // With a space before the colon, `:` may be the predicate of a collection.
  if (cursor.at(":")) return cursor.gap().empty() || at_structured_annotation(cursor.next());
  return cursor.gap().empty() && at_end_of_triple(cursor.next());
}

bool at_statement_annotation(const Cursor& cursor) {
  if (cursor.at("[ (")) return at_structured_annotation(cursor);
  const bool is_brace = cursor.at("{");
  if (is_brace && at_structured_annotation(cursor)) {
    return cursor.region() == Region::pattern || !at_whole_triple(cursor);
  }
  if (is_brace && (at_group(cursor) || (allows_quads(cursor) && cursor.starts_line())))
    return false;
  if (!(is_brace && cursor.region() == Region::pattern) && at_whole_triple(cursor)) return false;

  Cursor rest = cursor;
  if (!AnnotationSkimmer().skip_value(rest)) return false;
  if (allows_quads(cursor)) {
    if (is_brace && is_nested_statement(cursor, rest)) return false;
    // Four terms are a quad, unless the first ends the line of the dot or can be no subject.
    const bool stands_apart = at_literal(cursor) || (!cursor.starts_line() && rest.starts_line());
    if (!stands_apart && at_whole_quad(cursor)) return false;
  }
  return rest.at("} { [ (") || at_keyword(rest) || at_triple(rest);
}

bool at_annotation_constant(const Cursor& cursor) {
  return cursor.at("[") || at_structured_annotation(cursor);
}

bool at_annotation_set(Cursor cursor) {
  return !cursor.program().is_xsparql() || AnnotationSkimmer().skip_set(cursor);
}

bool at_graph_name(const Cursor& cursor) {
  return allows_quads(cursor) &&
         (at_iri(cursor) || cursor.at("{ <") || cursor.is(Tokens::VARIABLE, Tokens::RDF_STRING));
}

bool at_sort_key(const Cursor& cursor) {
  if (at_whole_triple(cursor) || at_annotated_triple(cursor)) return false;
  const bool is_function = at_iri(cursor) || (cursor.is(Tokens::WORD) && !at_keyword(cursor));
  return cursor.is(Tokens::VARIABLE) || cursor.at("(") || (is_function && cursor.next().at("("));
}

}  // namespace xsparql::syntax
