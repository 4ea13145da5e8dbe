#pragma once

#include "compiler/syntax/lexing/scanner.hpp"

namespace xsparql::syntax {

// Walks over the lexemes ahead of the parser. A symbol is always one character here.
// Copy it to try something out.
class Cursor {
 public:
  Cursor(Scanner& scanner, Region region, std::size_t at) : scanner_(&scanner), region_(region) {
    move_to(at);
  }

  const ProgramText& program() const { return scanner_->text(); }
  Region region() const { return region_; }
  std::string_view text() const { return current_.text; }
  std::size_t offset() const { return program().begin(current_.text); }
  // The white space and comments before this lexeme.
  std::string_view gap() const { return program().between(previous_end_, offset()); }
  bool starts_line() const { return gap().find('\n') != std::string_view::npos; }

  template <class... Types>
  bool is(Types... types) const {
    return ((current_.type == types) || ...);
  }
  // `spellings` are separated by spaces, and their case is ignored.
  bool at(std::string_view spellings) const { return is_listed(current_.text, spellings); }
  bool take(std::string_view spellings) {
    if (!at(spellings)) return false;
    advance();
    return true;
  }

  void advance() { move_to(program().end(current_.text)); }
  void move_to(std::size_t at) {
    previous_end_ = at;
    current_ = scanner_->scan(region_, scanner_->skip_trivia(region_, at));
  }
  Cursor next() const { return {*scanner_, region_, program().end(current_.text)}; }
  Cursor in(Region region) const { return {*scanner_, region, previous_end_}; }

 private:
  Scanner* scanner_;
  Region region_;
  std::size_t previous_end_ = 0;
  Lexeme current_;
};

}  // namespace xsparql::syntax
