#pragma once

#include <optional>
#include <vector>

#include "compiler/syntax/lexing/cursor.hpp"
#include "compiler/syntax/lexing/vocabulary.hpp"

namespace xsparql::syntax {

// Reads each token as one of those that the parser can take next. So `div` is an operator after an
// operand and a name before one, and `<` is less-than, a tag or an IRI. All errors of grammar
// arise here, when a lexeme has no such reading.
class Tokenizer {
 public:
  explicit Tokenizer(const ProgramText& text);

  Lexeme next(const TokenSet& expected, Region region);

 private:
  std::optional<Lexeme> read(std::size_t start);
  std::optional<std::size_t> read_marker();
  std::optional<Lexeme> read_shape(Lexeme lexeme);
  std::optional<Lexeme> read_word(Lexeme word);
  std::optional<Lexeme> read_symbol(std::size_t start);
  std::optional<std::size_t> read_name(Lexeme name);
  std::optional<std::size_t> read_name_part(Lexeme name) const;

  bool is_arity_ahead(std::size_t at);
  bool is_end_tag(std::size_t start);
  bool suits_keyword(std::size_t keyword, std::string_view word);
  bool suits_symbol(std::size_t symbol, std::size_t start);
  void check(Lexeme token) const;
  void track_brackets(Lexeme token);
  void close_element(std::string_view name);

  Cursor cursor_at(std::size_t at) { return {scanner_, region_, at}; }

  const ProgramText& text_;
  const Vocabulary& vocabulary_ = Vocabulary::get();
  Scanner scanner_;
  std::size_t last_pragma_close_;

  TokenSet expected_;
  Region region_ = Region::xquery;
  std::size_t at_ = 0;
  Lexeme previous_;
  std::vector<Lexeme> open_;  // Brackets, quotes and start tags, the innermost last.
};

}  // namespace xsparql::syntax
