#pragma once

#include <ParserRuleContext.h>

#include <bitset>
#include <cstdint>

namespace xsparql::grammar {

// A kind of text, with its own lexer mode and its own idea of white space and comments.
enum class Region : std::uint8_t {
  xquery,
  sparql,  // The parts of a query or clause that are outside braces.
  pattern,
  graph_template,
  sql,
  tag,
  quote,
  apostrophe,
  content,
  string,
  cdata,
  comment,
  instruction,
  pragma,
};

// Token types. Bit 0, which ANTLR leaves unused, stands for the end of the text.
using TokenSet = std::bitset<320>;

// The base of all parse tree nodes. The open ones are the lexer's mode stack.
struct RuleNode : antlr4::ParserRuleContext {
  using ParserRuleContext::ParserRuleContext;

  TokenSet follow;  // What may come after this use of the rule.
  std::uint32_t nesting = 0;
  Region region = Region::xquery;
};

}  // namespace xsparql::grammar
