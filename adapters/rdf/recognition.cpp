#include <string>

#include "adapters/rdf/formats.hpp"
#include "adapters/rdf/turtle_lexer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::rdf {
namespace {

constexpr std::size_t head_size = std::size_t{32} * 1024;

// The first lines. Only their ASCII counts, which UTF-16 without its zero bytes keeps.
std::string head_of(Input& input) {
  std::string head(input.peek(head_size));
  const std::size_t last_line_end = head.rfind('\n');
  if (head.size() == head_size && last_line_end != std::string::npos) head.resize(last_line_end);
  std::erase(head, '\0');
  head.erase(0, head.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n"));
  return head;
}

bool starts_as_html(std::string_view head) {
  const std::string start = ascii_lower(head.substr(0, 14));
  return start == "<!doctype html" || start.starts_with("<html>") || start.starts_with("<html ");
}

// RDF/XML must declare a namespace in its first tag, and an IRI can hold no space.
bool starts_as_xml(std::string_view head) {
  if (!head.starts_with('<')) return false;
  const std::string_view tag = head.substr(0, head.find('>'));
  const bool has_space = tag.find_first_of(" \t\r\n") != std::string_view::npos;
  return tag.starts_with("<!--") || tag.starts_with("<rdf:RDF") ||
         (has_space && (tag[1] == '?' || tag[1] == '!' || tag.find("xmlns") != tag.npos));
}

bool starts_as_json(std::string_view head) {
  TurtleLexer lexer(head);
  Token first = lexer.next();
  if (first.is('[')) first = lexer.next();
  return first.is('{') && lexer.next().is_string() && lexer.next().text.starts_with(':');
}

// What some text of the Turtle family is made of.
class Shape {
 public:
  explicit Shape(std::string_view head) {
    TurtleLexer lexer(head);
    for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
      take(token);
      previous_ = token;
    }
  }

  bool is_empty() const { return previous_.kind == TokenKind::end; }
  bool is_lines() const { return is_lines_; }
  bool has_quads() const { return is_lines_ && has_fourth_term_; }
  bool has_graph_block() const { return has_graph_block_; }
  bool has_triples_under_directives() const { return has_directive_ && has_triple_; }

 private:
  void take(const Token& token) {
    if (token.starts_line) {
      if (terms_ > 0) is_lines_ = false;
      follows_dot_ = false;
    }
    if (follows_dot_) is_lines_ = false;
    if (token.is('.')) return end_statement();
    // Behind a dot, a brace opens an annotation.
    if (token.is('{') && !follows_dot_) has_graph_block_ = true;
    if (terms_ == 0) first_ = token;
    const bool ends_literal = previous_.is('^') || (previous_.is_string() && is_suffix(token));
    if (!ends_literal) ++terms_;
    if (!is_of_line_syntax(token)) is_lines_ = false;
  }

  void end_statement() {
    // The directives of SPARQL's kind have no dot, so they run into the first triple.
    const bool is_directive = first_.kind == TokenKind::at_word;
    has_directive_ |= is_directive || first_.is_keyword("prefix") || first_.is_keyword("base");
    has_triple_ |= !is_directive;
    if (terms_ == 4) has_fourth_term_ = true;
    if (terms_ != 3 && terms_ != 4) is_lines_ = false;
    terms_ = 0;
    follows_dot_ = true;
  }

  static bool is_suffix(const Token& token) {
    return token.is('^') || token.kind == TokenKind::at_word;
  }

  bool is_of_line_syntax(const Token& token) const {
    if (token.kind == TokenKind::iri) return token.text.find(':') != std::string_view::npos;
    if (token.kind == TokenKind::string) return token.text[0] == '"';
    return token.kind == TokenKind::blank_label || (previous_.is_string() && is_suffix(token));
  }

  Token previous_;
  Token first_;            // Of this statement.
  std::size_t terms_ = 0;  // Of this statement, so far.
  bool follows_dot_ = false;

  bool is_lines_ = true;
  bool has_fourth_term_ = false;
  bool has_graph_block_ = false;
  bool has_directive_ = false;
  bool has_triple_ = false;
};

Format member_of_turtle_family(const Shape& shape, std::optional<Format> declared) {
  const Format terse = shape.has_graph_block() ? Format::trig : Format::turtle;
  if (shape.is_empty()) return declared.value_or(Format::turtle);
  if (shape.has_quads()) return Format::nquads;
  if (!declared || declared == Format::rdfxml || declared == Format::jsonld) {
    // Lines of triples may go on as quads.
    return shape.is_lines() ? Format::nquads : terse;
  }
  // A faulty line alone does not make a file Turtle: it is to be reported, or skipped.
  if (is_line_based(*declared)) return shape.has_triples_under_directives() ? terse : *declared;
  return declared == Format::turtle ? terse : *declared;
}

}  // namespace

Format recognize_format(Input& input) {
  const Input::Origin& origin = input.origin();
  const std::string head = head_of(input);
  if (starts_as_html(head)) {
    throw Error("", "this is an HTML page, not RDF")
        .at(Place{.file = origin.name})
        .hint("give the address of the data itself, not of a page about it");
  }
  if (starts_as_xml(head)) return Format::rdfxml;
  if (starts_as_json(head)) return Format::jsonld;
  std::optional<Format> declared = format_by_media_type(origin.media_type);
  if (!declared) declared = format_by_extension(origin.extension);
  return member_of_turtle_family(Shape(head), declared);
}

std::optional<ResultFormat> recognize_result_format(Input& input) {
  const std::string head = head_of(input);
  if (head.starts_with('<') && !starts_as_html(head)) return ResultFormat::srx;
  if (head.starts_with('{')) return ResultFormat::srj;
  if (head.starts_with('?')) return ResultFormat::tsv;
  return std::nullopt;
}

}  // namespace xsparql::rdf
