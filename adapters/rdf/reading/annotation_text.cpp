#include "adapters/rdf/reading/annotation_text.hpp"

namespace xsparql::rdf {
namespace {

bool is_verb(const Token& token) { return token.is_name() || token.text == "a"; }

// A name alone behind a dot is a provenance, or a subject whose predicate is on the next line. As a
// subject, it has a verb, an object and a mark behind it; else a whole triple follows.
Sequel classify_lone_name(TurtleLexer& lexer) {
  const Token verb = lexer.next();
  if (verb.kind == TokenKind::end) return Sequel::annotation_if_last;
  if (!is_verb(verb)) return Sequel::annotation;
  const Token object = lexer.next();
  if (object.kind == TokenKind::end) return Sequel::annotation_if_last;
  if (!is_verb(object)) return Sequel::turtle;
  const Token mark = lexer.next();
  if (mark.kind == TokenKind::end) return Sequel::annotation_if_last;
  return mark.is('.') || mark.is(',') || mark.is(';') ? Sequel::turtle : Sequel::annotation;
}

// `[2008,2012]` and `[ann]`, but not `[ :p :o ]` or `[]`.
bool opens_no_blank_node(TurtleLexer lexer) {
  const Token verb = lexer.next();
  if (verb.ends_line() || verb.is(']')) return false;
  const Token object = lexer.next();
  return !is_verb(verb) || object.is(']') || object.is(',');
}

// A tuple has a comma between its parts, which a list cannot have.
bool opens_no_list(TurtleLexer lexer) {
  std::size_t depth = 1;
  for (Token token = lexer.next(); depth > 0 && !token.ends_line(); token = lexer.next()) {
    if (token.is(',') && depth == 1) return true;
    if (token.is('[') || token.is('(')) ++depth;
    if (token.is(']') || token.is(')')) --depth;
  }
  return false;
}

}  // namespace

std::string_view rest_of_line(TurtleLexer lexer) {
  const Token first = lexer.next();
  if (first.ends_line()) return {};
  Token last = first;
  for (Token token = lexer.next(); !token.ends_line(); token = lexer.next()) last = token;
  return {first.text.data(), last.text.data() + last.text.size()};
}

Sequel classify_rest_of_line(TurtleLexer lexer) {
  const Token first = lexer.next();
  if (first.ends_line()) return Sequel::turtle;
  TurtleLexer after_first = lexer;
  bool is_annotation = first.kind == TokenKind::number || first.kind == TokenKind::string ||
                       first.is('{') || (first.is('[') && opens_no_blank_node(lexer)) ||
                       (first.is('(') && opens_no_list(lexer));
  bool is_alone = true;
  for (Token token = lexer.next(); !token.ends_line(); token = lexer.next()) {
    if (token.is('.') || token.kind == TokenKind::unclosed_long_string) return Sequel::turtle;
    is_alone = false;
    is_annotation |= token.text == "&" || token.text == "|";
  }
  if (is_annotation) return Sequel::annotation;
  return is_alone && first.is_name() ? classify_lone_name(after_first) : Sequel::turtle;
}

}  // namespace xsparql::rdf
