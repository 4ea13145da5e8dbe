#include "compiler/syntax/lexing/tokenizer.hpp"

#include "compiler/syntax/lexing/diagnosis.hpp"
#include "compiler/syntax/lexing/keyword_lookahead.hpp"
#include "compiler/syntax/lexing/triple_lookahead.hpp"
#include "compiler/syntax/reserved_names.hpp"
#include "grammar/XsparqlParser.h"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::syntax {
namespace {

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

bool starts_with_name(std::string_view text) {
  std::size_t at = 0;
  return !text.empty() && is_name_start(utf8::next(text, at));
}

Lexeme cut_at(Lexeme lexeme, std::string_view stops, std::size_t shape) {
  return {.type = shape, .text = lexeme.text.substr(0, lexeme.text.find_first_of(stops))};
}

}  // namespace

Tokenizer::Tokenizer(const ProgramText& text)
    : text_(text),
      scanner_(text),
      last_pragma_close_(text.all().rfind("#)")),
      at_(text.all().starts_with(byte_order_mark) ? byte_order_mark.size() : 0) {}

Lexeme Tokenizer::next(const TokenSet& expected, Region region) {
  expected_ = expected & vocabulary_.tokens_of(text_.dialect());
  region_ = region;
  const std::size_t start = expected_[Tokens::Hash] ? scanner_.skip_trivia_but_hash(region, at_)
                                                    : scanner_.skip_trivia(region, at_);
  if (scanner_.opens_comment(region, start)) {
    throw text_.error(text_.between(start, start + 2), "this comment is never closed")
        .hint("comments nest, so each \"(:\" needs its own \":)\"");
  }
  if (const auto marker = read_marker()) return {*marker, text_.between(start, start)};

  const std::optional<Lexeme> token = read(start);
  if (!token) {
    throw diagnose({.expected = expected_,
                    .found = cursor_at(start),
                    .previous = previous_,
                    .open = open_.empty() ? std::nullopt : std::optional(open_.back())});
  }
  check(*token);
  track_brackets(*token);
  previous_ = *token;
  at_ = text_.end(token->text);
  return *token;
}

std::optional<std::size_t> Tokenizer::read_marker() {
  using T = Tokens;
  if (expected_[T::SPARQL_FOR_AHEAD]) {
    const ForKind kind = kind_of_for(cursor_at(at_));
    if (kind == ForKind::xquery) return std::nullopt;
    return kind == ForKind::sparql ? T::SPARQL_FOR_AHEAD : T::SQL_FOR_AHEAD;
  }
  const auto finds = [&](std::size_t marker, auto test) {
    return expected_[marker] && test(cursor_at(at_));
  };
  if (finds(T::ANNOTATION_AHEAD, at_statement_annotation)) return T::ANNOTATION_AHEAD;
  if (finds(T::SORT_KEY_AHEAD, at_sort_key)) return T::SORT_KEY_AHEAD;
  if (finds(T::SOURCE_CALL_AHEAD, at_source_call)) return T::SOURCE_CALL_AHEAD;
  if (finds(T::ANNOTATED_TRIPLE_AHEAD, at_annotated_triple)) return T::ANNOTATED_TRIPLE_AHEAD;
  if (finds(T::CONSTANT_AHEAD, at_annotation_constant)) return T::CONSTANT_AHEAD;
  if (finds(T::GRAPH_NAME_AHEAD, at_graph_name) && !read_name_part(scanner_.scan(region_, at_))) {
    return T::GRAPH_NAME_AHEAD;
  }
  return std::nullopt;
}

// The longest reading wins: `-1` is a number where one may stand, and otherwise starts with minus.
std::optional<Lexeme> Tokenizer::read(std::size_t start) {
  const Lexeme lexeme = scanner_.scan(region_, start);
  if (const auto token = read_shape(lexeme)) return token;
  // SPARQL itself takes the longest lexeme come what may, so `?a<?b&&?c>?d` holds an IRI.
  if (lexeme.type == end_of_text || (lexeme.type == Tokens::IRI && text_.is_sparql())) return {};
  return read_symbol(start);
}

std::optional<Lexeme> Tokenizer::read_shape(Lexeme lexeme) {
  using T = Tokens;
  switch (lexeme.type) {
    case T::NAME:
    case T::URI_NAME: return read_word(lexeme);
    case T::QNAME:
      if (const auto token = read_word(lexeme)) return token;
      return read_word(cut_at(lexeme, ":", T::NAME));  // map { $m?a:b }
    case T::WILDCARD:
      if (expected_[T::WILDCARD]) return lexeme;
      if (lexeme.text.starts_with('*') || lexeme.text.starts_with("Q{")) return std::nullopt;
      return read_word(cut_at(lexeme, ":", T::NAME));
    case T::WORD:
    case T::SQL_NAME:
      if (const auto token = read_word(lexeme)) return token;
      return read_word(cut_at(lexeme, ".-", lexeme.type));  // ?s ?p true.FILTER(...)
    case T::PREFIXED_NAME:
    case T::BLANK_LABEL:
      if (const auto part = read_name_part(lexeme)) return Lexeme{*part, lexeme.text};
      break;
    default: break;
  }
  return expected_[lexeme.type] ? std::optional(lexeme) : std::nullopt;
}

std::optional<Lexeme> Tokenizer::read_word(Lexeme word) {
  const std::optional<std::size_t> name = read_name(word);
  if (name == Tokens::FUNCTION_NAME) return Lexeme{*name, word.text};
  // After a lone slash, whatever can start a step does.
  const bool must_start_step = previous_.type == Tokens::Slash && region_ == Region::xquery;
  const TokenSet& step = vocabulary_.first_of_rule(grammar::XsparqlParser::RuleStep);

  for (const Reading& keyword : vocabulary_.keywords(word.text)) {
    if (!expected_[keyword.token] || !spells(word.text, keyword)) continue;
    if (must_start_step && !step[keyword.token] && keyword.token != Tokens::CONSTRUCT) continue;
    if (!suits_keyword(keyword.token, word.text)) continue;
    if (name && !confirms_keyword(keyword.token, cursor_at(text_.end(word.text)))) continue;
    return Lexeme{keyword.token, word.text};
  }
  if (!name) return std::nullopt;
  return Lexeme{*name, word.text};
}

// The reading of a word if it is no keyword.
std::optional<std::size_t> Tokenizer::read_name(Lexeme name) {
  using T = Tokens;
  const std::size_t end = text_.end(name.text);
  if (expected_[T::FUNCTION_NAME] && is_arity_ahead(end)) return T::FUNCTION_NAME;
  if (expected_[T::CALL_NAME]) {
    const std::string_view rest = text_.from(scanner_.skip_trivia(region_, end));
    if (rest.starts_with('(')) return T::CALL_NAME;
    if (rest.starts_with("::") && expected_[T::AXIS_NAME] && name.type == T::NAME) {
      return T::AXIS_NAME;
    }
  }
  // SPARQL has no space before a prefix's colon.
  if (name.type == T::WORD && previous_.type == T::PREFIX && text_.is_sparql()) return std::nullopt;
  return expected_[name.type] ? std::optional(name.type) : std::nullopt;
}

// In a template, a name that touches a brace is part of a computed one.
std::optional<std::size_t> Tokenizer::read_name_part(Lexeme name) const {
  using T = Tokens;
  if (region_ != Region::graph_template) return std::nullopt;
  const bool before_brace = text_.from(text_.end(name.text)).starts_with('{');
  if (name.type == T::BLANK_LABEL && before_brace && expected_[T::LABEL_PART]) return T::LABEL_PART;
  if (name.type != T::PREFIXED_NAME) return std::nullopt;
  if (expected_[T::LOCAL_PART] && text_.begin(name.text) == at_ && name.text.starts_with(':')) {
    return before_brace && name.text == ":" ? T::COLON_PART : T::LOCAL_PART;
  }
  const bool is_prefix = name.text.find(':') == name.text.size() - 1;
  if (is_prefix && before_brace && expected_[T::PREFIX_PART]) return T::PREFIX_PART;
  return std::nullopt;
}

std::optional<Lexeme> Tokenizer::read_symbol(std::size_t start) {
  const std::string_view rest = text_.from(start);
  for (const Reading& symbol : vocabulary_.symbols(rest.front())) {
    if (expected_[symbol.token] && rest.starts_with(symbol.spelling) &&
        suits_symbol(symbol.token, start)) {
      return Lexeme{symbol.token, rest.substr(0, symbol.spelling.size())};
    }
  }
  return std::nullopt;
}

// `concat#2` is a function, but in `name # 2 more` the hash starts a comment.
bool Tokenizer::is_arity_ahead(std::size_t at) {
  const std::size_t hash = scanner_.skip_trivia_but_hash(region_, at);
  if (!text_.from(hash).starts_with('#')) return false;
  return !text_.is_xsparql() || confirms_arity(cursor_at(hash + 1));
}

// Outside SQL, a brace after `where` opens a graph pattern, and nothing else does.
bool Tokenizer::suits_keyword(std::size_t keyword, std::string_view word) {
  if (keyword != Tokens::WHERE && keyword != Tokens::Where) return true;
  const bool before_brace = cursor_at(text_.end(word)).at("{");
  if (keyword == Tokens::Where) return !before_brace || !text_.is_xsparql();
  return before_brace || region_ == Region::sql || !expected_[Tokens::Where];
}

bool Tokenizer::suits_symbol(std::size_t symbol, std::size_t start) {
  switch (symbol) {
    case Tokens::PLACEHOLDER: return cursor_at(start + 1).at(", )");
    case Tokens::SET_OPEN: return at_annotation_set(cursor_at(start));
    case Tokens::Less:
    case Tokens::TAG_OPEN: return region_ != Region::xquery || !is_end_tag(start);
    case Tokens::PragmaOpen:
      return !text_.is_xsparql() ||
             (last_pragma_close_ != std::string_view::npos && last_pragma_close_ > start);
    default: return true;
  }
}

// Comparisons do not chain, so `</a>` in an expression can only mean that a brace is missing.
bool Tokenizer::is_end_tag(std::size_t start) {
  if (!text_.from(start).starts_with("</")) return false;
  const Lexeme name = scanner_.scan(Region::tag, start + 2);
  return name.type == Tokens::TAG_NAME && text_.from(text_.end(name.text)).starts_with('>');
}

void Tokenizer::check(Lexeme token) const {
  using T = Tokens;
  const bool is_number =
      token.type == T::INTEGER || token.type == T::DECIMAL || token.type == T::DOUBLE;
  if (is_number && starts_with_name(text_.from(text_.end(token.text)))) {
    throw text_.error(token.text, "a name follows this number directly")
        .hint("put a space between them");
  }
  const bool names_function = token.type == T::CALL_NAME || token.type == T::FUNCTION_NAME;
  if (names_function && region_ == Region::xquery) check_function_name(text_, token.text);
}

void Tokenizer::track_brackets(Lexeme token) {
  using T = Tokens;
  switch (token.type) {
    case T::LeftParen:
    case T::LeftBracket:
    case T::LeftBrace:
    case T::EMBED_OPEN:
    case T::SET_OPEN:
    case T::IriOpen:
    case T::BlankOpen:
    case T::StringOpen:
    case T::HoleOpen:
    case T::CdataOpen:
    case T::CommentOpen:
    case T::InstructionOpen:
    case T::PragmaOpen: open_.push_back(token); break;
    case T::RightParen:
    case T::RightBracket:
    case T::RightBrace:
    case T::StringClose:
    case T::HoleClose:
    case T::CDATA_REST:
    case T::COMMENT_REST:
    case T::INSTRUCTION_REST:
    case T::PRAGMA_REST:
    case T::EmptyTagClose: open_.pop_back(); break;
    case T::Quote:
    case T::Apostrophe:
      if (region_ == Region::tag) {
        open_.push_back(token);
      } else {
        open_.pop_back();
      }
      break;
    case T::TAG_NAME:
      if (previous_.type == T::TAG_OPEN) open_.push_back(token);
      if (previous_.type == T::EndTagOpen) close_element(token.text);
      break;
    default: break;
  }
}

void Tokenizer::close_element(std::string_view name) {
  const std::string_view opened = open_.back().text;
  open_.pop_back();
  if (name == opened) return;
  throw Error("XQST0118", "the end tag </{}> does not match the start tag <{}>", name, opened)
      .at(text_.span(name))
      .hint(fmt::format("the element at {} needs </{}>", text_.position(opened), opened));
}

}  // namespace xsparql::syntax
