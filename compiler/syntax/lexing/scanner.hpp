#pragma once

#include "compiler/syntax/program_text.hpp"
#include "grammar/XsparqlLexer.h"
#include "grammar/rule_node.hpp"

namespace xsparql::syntax {

using grammar::Region;
using grammar::TokenSet;
using Tokens = grammar::XsparqlLexer;

constexpr std::size_t end_of_text = 0;

// The type is a shape, such as NAME or SYMBOL, until the Tokenizer has chosen a reading.
struct Lexeme {
  std::size_t type = end_of_text;
  std::string_view text;
};

// ANTLR's view of the text. Its positions are byte offsets, so nothing is copied or converted.
class CharacterStream final : public antlr4::CharStream {
 public:
  explicit CharacterStream(std::string_view text) : text_(text) {}

  std::size_t LA(ssize_t distance) override;
  void consume() override;
  ssize_t mark() override { return -1; }
  void release(ssize_t /*marker*/) override {}
  std::size_t index() override { return at_; }
  void seek(std::size_t index) override { at_ = index; }
  std::size_t size() override { return text_.size(); }
  std::string getSourceName() const override { return {}; }
  std::string getText(const antlr4::misc::Interval& interval) override;
  std::string toString() const override { return std::string(text_); }

 private:
  std::string_view text_;
  std::size_t at_ = 0;
};

// Runs the generated lexer at any place and in any region. It has no state of its own, so looking
// ahead disturbs nothing.
class Scanner {
 public:
  explicit Scanner(const ProgramText& text);

  const ProgramText& text() const { return text_; }

  // The longest lexeme that starts exactly there.
  Lexeme scan(Region region, std::size_t at);

  // These pass white space and comments. They stop at a `(:` that is never closed.
  std::size_t skip_trivia(Region region, std::size_t at) const;
  std::size_t skip_trivia_but_hash(Region region, std::size_t at) const;
  bool opens_comment(Region region, std::size_t at) const;

 private:
  Lexeme match(Region region, std::size_t at);
  std::size_t dollar_variable_end(std::string_view variable);
  std::size_t question_variable_end(std::string_view variable);

  const ProgramText& text_;
  CharacterStream characters_;
  grammar::XsparqlLexer lexer_;
  antlr4::atn::LexerATNSimulator& automaton_;
};

// Whether the word, in any case, starts something other than a triple inside a group pattern.
bool is_pattern_keyword(std::string_view word);
// Whether the word is among those that `list` separates by spaces. Case is ignored.
bool is_listed(std::string_view word, std::string_view list);

}  // namespace xsparql::syntax
