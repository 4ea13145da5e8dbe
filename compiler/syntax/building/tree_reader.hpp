#pragma once

#include <charconv>
#include <functional>
#include <limits>
#include <vector>

#include "compiler/syntax/program_text.hpp"
#include "grammar/XsparqlLexer.h"
#include "grammar/XsparqlParser.h"

namespace xsparql::syntax {

using Rules = grammar::XsparqlParser;
using Tokens = grammar::XsparqlLexer;

struct BuildState {
  const ProgramText& text;
  std::uint32_t anonymous_nodes = 0;
  std::size_t chain_length = 0;
};

// What all the AST builders share. It is a handle, and cheap to copy.
class TreeReader {
 public:
  explicit TreeReader(BuildState& state) : state_(&state) {}

  const ProgramText& text() const { return state_->text; }

  std::string_view source(antlr4::Token* first, antlr4::Token* last) const {
    return text().between(first->getStartIndex(), last->getStopIndex() + 1);
  }
  std::string_view source(antlr4::Token* token) const { return source(token, token); }
  std::string_view source(antlr4::tree::TerminalNode* leaf) const {
    return source(leaf->getSymbol());
  }
  std::string_view source(antlr4::ParserRuleContext* rule) const {
    return source(rule->start, rule->stop);
  }
  template <class... Place>
  SourceSpan span(Place*... place) const {
    return text().span(source(place...));
  }

  template <class Place, class... Arguments>
  Error error(Place* place, fmt::format_string<Arguments...> format,
              Arguments&&... arguments) const {
    return text().error(source(place), format, std::forward<Arguments>(arguments)...);
  }

  ast::AnonymousNode new_anonymous_node() const { return {++state_->anonymous_nodes}; }

  // `a + b + c` and `a/b/c` are flat in the text, but as deep as they are long in the AST. While
  // one of these objects lives, its links count against a limit on that depth.
  class Chain {
   public:
    Chain(const TreeReader& reader, antlr4::ParserRuleContext* rule, std::size_t links)
        : state_(*reader.state_), links_(links) {
      constexpr std::size_t longest = 100'000;
      if (state_.chain_length + links > longest) {
        throw reader.error(rule->start, "this chains more than {} operators", longest)
            .hint("put the operands in a sequence and use a function over it");
      }
      state_.chain_length += links;
    }
    Chain(const Chain&) = delete;
    Chain& operator=(const Chain&) = delete;
    ~Chain() { state_.chain_length -= links_; }

   private:
    BuildState& state_;
    std::size_t links_;
  };

 private:
  BuildState* state_;
};

inline std::size_t first_token(antlr4::ParserRuleContext* rule) { return rule->start->getType(); }
inline std::size_t last_token(antlr4::ParserRuleContext* rule) { return rule->stop->getType(); }

// The type of a leaf; for a rule, a number that is no token's.
inline std::size_t leaf_type(antlr4::tree::ParseTree* tree) {
  auto* leaf = tree->children.empty() ? dynamic_cast<antlr4::tree::TerminalNode*>(tree) : nullptr;
  return leaf == nullptr ? antlr4::Token::INVALID_TYPE : leaf->getSymbol()->getType();
}

inline antlr4::Token* leaf_token(antlr4::tree::ParseTree* tree) {
  return dynamic_cast<antlr4::tree::TerminalNode&>(*tree).getSymbol();
}

// Whether the token stands directly in the rule.
inline bool has(antlr4::ParserRuleContext* rule, std::size_t token) {
  return rule->getToken(token, 0) != nullptr;
}

// The tree as a rule of that kind, or null.
template <class Context>
Context* rule_as(antlr4::tree::ParseTree* tree) {
  return typeid(*tree) == typeid(Context) ? static_cast<Context*>(tree) : nullptr;
}

template <class Part, class Build>
auto build_each(const std::vector<Part*>& parts, Build build) {
  std::vector<std::invoke_result_t<Build, Part*>> built;
  built.reserve(parts.size());
  for (Part* part : parts) built.push_back(build(part));
  return built;
}

template <class Part, class Build>
auto build_if(Part* part, Build build) -> std::optional<std::invoke_result_t<Build, Part*>> {
  if (part == nullptr) return std::nullopt;
  return build(part);
}

inline std::uint64_t saturated_number(std::string_view digits) {
  std::uint64_t value = std::numeric_limits<std::uint64_t>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

// Groups `operand operator operand ...` by the operators' levels, equal ones to the left.
template <class Tree, class Operand>
struct OperatorChain {
  const TreeReader& reader;
  std::vector<Operand*> operands;
  std::vector<antlr4::Token*> operators;
  int (*level)(std::size_t token);  // From 0, the loosest.
  std::function<Tree(Operand*)> build;
  std::function<Tree(SourceSpan, antlr4::Token*, Tree, Tree)> combine;
  std::size_t at = 0;

  Tree group(int loosest = 0) {
    antlr4::Token* const first = operands[at]->start;
    Tree left = build(operands[at]);
    while (at < operators.size() && level(operators[at]->getType()) >= loosest) {
      antlr4::Token* const sign = operators[at++];
      Tree right = group(level(sign->getType()) + 1);
      left =
          combine(reader.span(first, operands[at]->stop), sign, std::move(left), std::move(right));
    }
    return left;
  }
};

}  // namespace xsparql::syntax
