#pragma once

#include <deque>

#include "compiler/syntax/lexing/tokenizer.hpp"
#include "grammar/XsparqlParser.h"

namespace xsparql::syntax {

// Reads a token only when the parser asks for it, which is when the parser knows what it can take.
class LazyTokenStream final : public antlr4::TokenStream {
 public:
  explicit LazyTokenStream(const ProgramText& text) : text_(text), tokenizer_(text) {}
  void serve(antlr4::Parser& parser) { parser_ = &parser; }

  antlr4::Token* LT(ssize_t distance) override;
  std::size_t LA(ssize_t distance) override { return LT(distance)->getType(); }
  void consume() override { ++consumed_; }
  std::size_t index() override { return consumed_; }
  std::size_t size() override { return tokens_.size(); }

  // An LL(1) parser that meets no error has no use for the rest.
  ssize_t mark() override { unsupported(); }
  void release(ssize_t /*marker*/) override { unsupported(); }
  void seek(std::size_t /*index*/) override { unsupported(); }
  antlr4::Token* get(std::size_t /*index*/) const override { unsupported(); }
  antlr4::TokenSource* getTokenSource() const override { unsupported(); }
  std::string getSourceName() const override { unsupported(); }
  std::string getText() override { unsupported(); }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { unsupported(); }
  std::string getText(antlr4::RuleContext* /*rule*/) override { unsupported(); }
  std::string getText(antlr4::Token* /*first*/, antlr4::Token* /*last*/) override { unsupported(); }

 private:
  [[noreturn]] static void unsupported();
  void read_token();

  const ProgramText& text_;
  Tokenizer tokenizer_;
  antlr4::Parser* parser_ = nullptr;
  std::deque<antlr4::CommonToken> tokens_;
  std::size_t consumed_ = 0;
};

// The generated parser, keeping in each open rule what the tokenizer needs to know. It owns the
// parse trees that its rules return.
class TreeParser final : public grammar::XsparqlParser {
 public:
  TreeParser(const ProgramText& text, LazyTokenStream& tokens);

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override;

 private:
  const ProgramText& text_;
};

}  // namespace xsparql::syntax
