#include "compiler/syntax/parse_tree.hpp"

#include "runtime/model/interruption.hpp"

namespace xsparql::syntax {
namespace {

constexpr std::uint32_t deepest_nesting = 2000;

grammar::RuleNode& rule_node(antlr4::tree::ParseTree& tree) {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-static-cast-downcast): all rules have this base.
  return static_cast<grammar::RuleNode&>(tree);
}

// Every cycle in the grammar passes through one of these rules.
bool deepens_nesting(std::size_t rule) {
  using P = grammar::XsparqlParser;
  switch (rule) {
    case P::RuleExprSingle:
    case P::RuleElementContent:
    case P::RuleSequenceType:
    case P::RuleGroupPattern:
    case P::RuleNode:
    case P::RulePropertyPath:
    case P::RuleSparqlExpr:
    case P::RuleAnnotation:
    case P::RuleSqlTest:
    case P::RuleSqlOperand: return true;
    default: return false;
  }
}

}  // namespace

void LazyTokenStream::unsupported() {
  throw std::logic_error("the parser needs more than one token to decide");
}

antlr4::Token* LazyTokenStream::LT(ssize_t distance) {
  if (distance == -1) return consumed_ == 0 ? nullptr : &tokens_[consumed_ - 1];
  if (distance != 1) unsupported();
  if (consumed_ == tokens_.size()) read_token();
  return &tokens_.back();
}

void LazyTokenStream::read_token() {
  heed_interruption();
  const grammar::RuleNode& rule = rule_node(*parser_->getContext());
  const TokenSet expected = Vocabulary::get().at_state(parser_->getState()).given(rule.follow);
  const Lexeme lexeme = tokenizer_.next(expected, rule.region);
  antlr4::CommonToken& token =
      tokens_.emplace_back(lexeme.type == end_of_text ? antlr4::Token::EOF : lexeme.type);
  token.setStartIndex(text_.begin(lexeme.text));
  token.setStopIndex(text_.end(lexeme.text) - 1);
}

TreeParser::TreeParser(const ProgramText& text, LazyTokenStream& tokens)
    : XsparqlParser(&tokens), text_(text) {
  tokens.serve(*this);
  // The tokenizer reports every error. This strategy is the one that does no work between them.
  _errHandler = std::make_shared<antlr4::BailErrorStrategy>();
}

void TreeParser::enterRule(antlr4::ParserRuleContext* context, std::size_t state,
                           std::size_t rule) {
  grammar::RuleNode& node = rule_node(*context);
  if (node.parent == nullptr) {
    node.region = text_.is_sparql() ? Region::sparql : Region::xquery;
  } else {
    const grammar::RuleNode& parent = rule_node(*node.parent);
    node.follow = Vocabulary::get().after_call(node.invokingState).given(parent.follow);
    node.region = parent.region;
    node.nesting = parent.nesting + (deepens_nesting(rule) ? 1 : 0);
  }
  XsparqlParser::enterRule(context, state, rule);
  // The outermost expression is not nested in anything.
  if (node.nesting > deepest_nesting + 1) {
    throw text_
        .error(text_.between(node.start->getStartIndex(), node.start->getStopIndex() + 1),
               "this is nested more than {} levels deep", deepest_nesting)
        .hint("name some of the inner parts with variables or functions");
  }
}

}  // namespace xsparql::syntax
