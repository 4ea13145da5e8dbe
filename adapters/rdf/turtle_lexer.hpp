#pragma once

#include <cstdint>
#include <string_view>

namespace xsparql::rdf {

enum class TokenKind : std::uint8_t {
  end,
  iri,
  prefixed_name,
  blank_label,
  word,     // a, true, PREFIX
  at_word,  // @prefix, @en-GB
  number,
  string,
  long_string,
  punctuation,  // . , ; [ ] ( ) { } ^^

  // None of these is Turtle.
  broken_iri,  // It ends before the character that it cannot hold.
  unclosed_string,
  unclosed_long_string,
  stray,
};

struct Token {
  TokenKind kind = TokenKind::end;
  bool starts_line = false;
  std::string_view text;

  bool is(char mark) const { return kind == TokenKind::punctuation && text[0] == mark; }
  bool is_keyword(std::string_view keyword) const;
  bool is_name() const { return kind == TokenKind::iri || kind == TokenKind::prefixed_name; }
  bool is_string() const { return kind == TokenKind::string || kind == TokenKind::long_string; }
  bool is_faulty() const { return kind >= TokenKind::broken_iri; }
  bool ends_line() const { return starts_line || kind == TokenKind::end; }
};

// Finds where the tokens of the Turtle family begin and end. It does not look into escapes, or at
// what is not ASCII inside a name: those are for Serd to judge.
class TurtleLexer {
 public:
  explicit TurtleLexer(std::string_view text, std::size_t at = 0) : text_(text), at_(at) {}

  // Skips white space and comments.
  Token next();
  // Just past the last token.
  std::size_t offset() const { return at_; }

 private:
  char byte(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
  bool skip_space();
  TokenKind scan();
  TokenKind scan_iri();
  TokenKind scan_string();
  TokenKind scan_at_word();
  TokenKind scan_name();
  TokenKind scan_blank_label();
  bool scan_number();
  std::size_t end_of_exponent(std::size_t at) const;
  void skip_dotted_name();
  void skip_local_name();

  std::string_view text_;
  std::size_t at_;
};

// As Turtle's grammar has it, without the `@`.
bool is_language_tag(std::string_view text);
// Whether the text after `_:` begins as a label must.
bool starts_as_blank_label(std::string_view text);

}  // namespace xsparql::rdf
