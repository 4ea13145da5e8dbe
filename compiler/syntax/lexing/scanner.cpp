#include "compiler/syntax/lexing/scanner.hpp"

#include <mutex>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::syntax {
namespace {

std::size_t lexer_mode(Region region) {
  switch (region) {
    case Region::xquery: break;
    case Region::sparql:
    case Region::pattern:
    case Region::graph_template: return Tokens::SPARQL_MODE;
    case Region::sql: return Tokens::SQL_MODE;
    case Region::tag: return Tokens::TAG_MODE;
    case Region::quote: return Tokens::QUOTE_MODE;
    case Region::apostrophe: return Tokens::APOSTROPHE_MODE;
    case Region::content: return Tokens::CONTENT_MODE;
    case Region::string: return Tokens::STRING_MODE;
    case Region::cdata: return Tokens::CDATA_MODE;
    case Region::comment: return Tokens::COMMENT_MODE;
    case Region::instruction: return Tokens::INSTRUCTION_MODE;
    case Region::pragma: return Tokens::PRAGMA_MODE;
  }
  return Tokens::DEFAULT_MODE;
}

bool has_trivia(Region region) { return region <= Region::sql; }

// ANTLR learns its transitions for ASCII alone, so others pass for an ASCII character of their
// kind.
char32_t ascii_stand_in(char32_t c) {
  if (is_name_start(c)) return 'z';
  return is_name_char(c) ? c : 0x7F;
}

std::optional<std::size_t> comment_end(std::string_view text, std::size_t at) {
  std::size_t depth = 0;
  while (at + 1 < text.size()) {
    const bool opens = text[at] == '(' && text[at + 1] == ':';
    const bool closes = text[at] == ':' && text[at + 1] == ')';
    at += opens || closes ? 2 : 1;
    if (opens) ++depth;
    if (closes && --depth == 0) return at;
  }
  return std::nullopt;
}

// `(:f(?x)` or `(:a = ?x)`, but not `(:note:)`.
bool is_bracketed_name(std::string_view text) {
  std::size_t at = 2;
  if (at == text.size() || !is_name_char(utf8::next(text, at))) return false;
  const std::size_t bracket = text.find_first_of("()", 2);
  return bracket != std::string_view::npos && text.substr(bracket - 1, 2) != ":)";
}

std::string_view without_loose_end(std::string_view name) {
  return name.substr(0, name.find_last_not_of(".-") + 1);
}

}  // namespace

std::size_t CharacterStream::LA(ssize_t distance) {
  if (distance != 1) throw std::logic_error("the lexer looks at one character only");
  if (at_ >= text_.size()) return EOF;
  const auto byte = static_cast<unsigned char>(text_[at_]);
  if (byte < 0x80) return byte;
  std::size_t at = at_;
  return ascii_stand_in(utf8::next(text_, at));
}

void CharacterStream::consume() {
  ++at_;
  while (at_ < text_.size() && utf8::is_continuation(text_[at_])) ++at_;
}

std::string CharacterStream::getText(const antlr4::misc::Interval& interval) {
  return std::string(text_.substr(static_cast<std::size_t>(interval.a), interval.length()));
}

Scanner::Scanner(const ProgramText& text)
    : text_(text),
      characters_(text.all()),
      lexer_(&characters_),
      automaton_(*lexer_.getInterpreter<antlr4::atn::LexerATNSimulator>()) {}

Lexeme Scanner::match(Region region, std::size_t at) {
  if (at == text_.all().size()) return {.type = end_of_text, .text = text_.from(at)};
  // All lexers learn into one automaton, which ANTLR's runtime does not guard fully.
  static std::mutex learning;
  const std::scoped_lock lock(learning);
  characters_.seek(at);
  lexer_.type = antlr4::Token::INVALID_TYPE;
  const std::size_t rule_type = automaton_.match(&characters_, lexer_mode(region));
  return {.type = lexer_.type == antlr4::Token::INVALID_TYPE ? rule_type : lexer_.type,
          .text = text_.between(at, characters_.index())};
}

Lexeme Scanner::scan(Region region, std::size_t at) {
  Lexeme lexeme = match(region, at);
  if (lexeme.type == Tokens::VARIABLE && text_.is_xsparql()) {
    lexeme.text =
        text_.between(at, lexeme.text.front() == '$' ? dollar_variable_end(lexeme.text)
                                                     : question_variable_end(lexeme.text));
  }
  return lexeme;
}

// XQuery's names, less a final dot or hyphen: these end the triple or subtract.
std::size_t Scanner::dollar_variable_end(std::string_view variable) {
  const Lexeme name = match(Region::xquery, text_.begin(variable) + 1);
  if (name.type == Tokens::URI_NAME) return text_.end(name.text);
  const bool is_name = name.type == Tokens::NAME || name.type == Tokens::QNAME;
  if (!is_name || text_.from(text_.end(name.text)).starts_with('\\')) return text_.end(variable);
  const std::string_view first = name.text.substr(0, name.text.find(':'));
  return text_.end(without_loose_end(without_loose_end(first) == first ? name.text : first));
}

// `?first-name` and `?crew.age` are one name where SPARQL gives the text no other meaning.
std::size_t Scanner::question_variable_end(std::string_view variable) {
  const std::size_t end = text_.end(variable);
  if (!text_.from(end).starts_with('-') && !text_.from(end).starts_with('.')) return end;
  const Lexeme word = match(Region::sparql, end + 1);
  if (word.type != Tokens::WORD || is_listed(word.text, "true false") ||
      (text_.from(end).starts_with('.') && is_pattern_keyword(word.text)) ||
      text_.from(skip_trivia(Region::pattern, text_.end(word.text))).starts_with('(')) {
    return end;
  }
  return text_.end(without_loose_end(word.text));
}

bool Scanner::opens_comment(Region region, std::size_t at) const {
  if (!text_.from(at).starts_with("(:") || text_.is_sparql()) return false;
  if (region == Region::sparql) return !is_bracketed_name(text_.from(at));
  return region == Region::xquery || region == Region::sql;
}

std::size_t Scanner::skip_trivia_but_hash(Region region, std::size_t at) const {
  if (!has_trivia(region)) return at;
  const std::string_view text = text_.all();
  while (true) {
    while (at < text.size() && is_xml_space(static_cast<unsigned char>(text[at]))) ++at;
    const auto end = opens_comment(region, at) ? comment_end(text, at) : std::nullopt;
    if (!end) return at;
    at = *end;
  }
}

std::size_t Scanner::skip_trivia(Region region, std::size_t at) const {
  at = skip_trivia_but_hash(region, at);
  if (!has_trivia(region) || text_.dialect() == Dialect::xquery) return at;
  while (text_.from(at).starts_with('#')) {
    at = skip_trivia_but_hash(region,
                              std::min(text_.all().find_first_of("\r\n", at), text_.all().size()));
  }
  return at;
}

bool is_pattern_keyword(std::string_view word) {
  return is_listed(word,
                   "select optional minus graph service filter bind values bindings "
                   "assign groupby orderby limit");
}

bool is_listed(std::string_view word, std::string_view list) {
  while (true) {
    const std::size_t space = list.find(' ');
    if (equal_ignoring_ascii_case(word, list.substr(0, space))) return true;
    if (space == std::string_view::npos) return false;
    list.remove_prefix(space + 1);
  }
}

}  // namespace xsparql::syntax
