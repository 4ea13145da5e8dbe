#include "compiler/syntax/lexing/vocabulary.hpp"

#include <algorithm>

#include "grammar/XsparqlParser.h"
#include "runtime/model/characters.hpp"

namespace xsparql::syntax {
namespace {

static_assert(Tokens::WITH < TokenSet().size(), "a TokenSet must hold the last token");

// These win over the plain reading of their spelling.
constexpr auto second_readings = std::to_array<std::pair<std::size_t, std::string_view>>({
    {Tokens::ARRAY_TEST, "array"},
    {Tokens::ATTRIBUTE_TEST, "attribute"},
    {Tokens::COMMENT_TEST, "comment"},
    {Tokens::ELEMENT_TEST, "element"},
    {Tokens::INSTRUCTION_TEST, "processing-instruction"},
    {Tokens::MAP_TEST, "map"},
    {Tokens::TEXT_TEST, "text"},
    {Tokens::LIST_COMMA, ","},
    {Tokens::ONE_OR_MORE, "+"},
    {Tokens::ZERO_OR_MORE, "*"},
    {Tokens::WILDCARD, "*"},
    {Tokens::PLACEHOLDER, "?"},
    {Tokens::SET_OPEN, "{"},
    {Tokens::TAG_OPEN, "<"},
    {Tokens::STRING_TEXT, "`"},
    {Tokens::STRING_TEXT, "]"},
    {Tokens::INFINITY_SIGN, "∞"},
    {Tokens::SUBSUMED_BY, "⪯"},
});

bool is_upper_case(std::string_view spelling) { return spelling[0] >= 'A' && spelling[0] <= 'Z'; }
bool is_lower_case(std::string_view spelling) { return spelling[0] >= 'a' && spelling[0] <= 'z'; }

const antlr4::atn::ATNState& state_after(const antlr4::atn::Transition& call) {
  return *dynamic_cast<const antlr4::atn::RuleTransition&>(call).followState;
}

// The grammar has no left recursion and no loop that can match nothing, so this ends.
class ProspectFinder {
 public:
  explicit ProspectFinder(const antlr4::atn::ATN& network)
      : network_(network), prospects_(network.states.size()), known_(network.states.size()) {}

  std::vector<Prospect> find_all() && {
    for (const antlr4::atn::ATNState* state : network_.states) {
      if (state != nullptr) find(*state);
    }
    return std::move(prospects_);
  }

 private:
  const Prospect& find(const antlr4::atn::ATNState& state) {
    Prospect& prospect = prospects_[state.stateNumber];
    if (known_[state.stateNumber]) return prospect;
    known_[state.stateNumber] = true;
    prospect.may_end = &state == network_.ruleToStopState[state.ruleIndex];
    if (prospect.may_end) return prospect;
    for (const auto& transition : state.transitions) {
      const Prospect branch = through(*transition);
      prospect.first |= branch.first;
      prospect.may_end = prospect.may_end || branch.may_end;
    }
    return prospect;
  }

  Prospect through(const antlr4::atn::Transition& transition) {
    if (dynamic_cast<const antlr4::atn::RuleTransition*>(&transition) != nullptr) {
      const Prospect& rule = find(*transition.target);
      if (!rule.may_end) return rule;
      const Prospect& rest = find(state_after(transition));
      return {.first = rule.first | rest.first, .may_end = rest.may_end};
    }
    if (transition.isEpsilon()) return find(*transition.target);
    Prospect prospect;
    for (const ssize_t token : transition.label().toList()) {
      prospect.first.set(token < 0 ? end_of_text : static_cast<std::size_t>(token));
    }
    return prospect;
  }

  const antlr4::atn::ATN& network_;
  std::vector<Prospect> prospects_;
  std::vector<bool> known_;
};

// The tokens without which no text of another dialect can be reached.
TokenSet foreign_tokens(Dialect dialect) {
  using T = Tokens;
  switch (dialect) {
    case Dialect::xsparql: break;
    case Dialect::xquery:
      return token_set({T::EMBED_OPEN, T::SPARQL_FOR_AHEAD, T::SQL_FOR_AHEAD, T::CONSTRUCT,
                        T::PREFIX, T::BASE, T::SELECT, T::ASK, T::DESCRIBE});
    case Dialect::sparql:
    case Dialect::update:
      return token_set({T::EMBED_OPEN, T::IriOpen, T::BlankOpen, T::PREFIX_PART, T::LABEL_PART,
                        T::AtSign, T::GRAPH_NAME_AHEAD, T::LIST_COMMA, T::ENDPOINT, T::BINDINGS,
                        T::ASCENDING, T::DESCENDING, T::SOURCE_CALL_AHEAD});
  }
  return {};
}

}  // namespace

const Vocabulary& Vocabulary::get() {
  static const Vocabulary vocabulary;
  return vocabulary;
}

Vocabulary::Vocabulary() : spellings_(TokenSet().size()) {
  const grammar::XsparqlParser parser(nullptr);
  network_ = &parser.getATN();
  prospects_ = ProspectFinder(*network_).find_all();

  for (const auto& [token, spelling] : second_readings) add(token, spelling);
  // Backwards, so that SPARQL's and SQL's keywords win over XQuery's.
  for (std::size_t token = network_->maxTokenType; token != 0; --token) {
    const std::string quoted(parser.getVocabulary().getLiteralName(token));
    if (quoted.empty()) continue;
    add(token, token == Tokens::Apostrophe ? "'" : quoted.substr(1, quoted.size() - 2));
  }
  add(Tokens::EMBED_OPEN, "{");

  for (const Dialect dialect :
       {Dialect::xsparql, Dialect::xquery, Dialect::sparql, Dialect::update}) {
    dialects_[static_cast<std::size_t>(dialect)] = ~foreign_tokens(dialect);
  }
}

void Vocabulary::add(std::size_t token, std::string_view spelling) {
  spellings_[token] = spelling;
  Reading reading{.token = token, .spelling = std::string(spelling)};
  if (is_upper_case(spelling) || is_lower_case(spelling)) {
    keywords_[ascii_lower(spelling)].push_back(std::move(reading));
    return;
  }
  std::vector<Reading>& rivals = symbols_[static_cast<unsigned char>(spelling.front())];
  const auto shorter = std::find_if(rivals.begin(), rivals.end(), [&](const Reading& rival) {
    return rival.spelling.size() < spelling.size();
  });
  rivals.insert(shorter, std::move(reading));
}

std::span<const Reading> Vocabulary::keywords(std::string_view word) const {
  const auto found = keywords_.find(ascii_lower(word));
  if (found == keywords_.end()) return {};
  return found->second;
}

const Prospect& Vocabulary::after_call(std::size_t invoking_state) const {
  return prospects_[state_after(*network_->states[invoking_state]->transitions[0]).stateNumber];
}

const TokenSet& Vocabulary::first_of_rule(std::size_t rule) const {
  return prospects_[network_->ruleToStartState[rule]->stateNumber].first;
}

TokenSet token_set(std::initializer_list<std::size_t> tokens) {
  TokenSet set;
  for (const std::size_t token : tokens) set.set(token);
  return set;
}

bool spells(std::string_view word, const Reading& keyword) {
  return is_upper_case(keyword.spelling) ? equal_ignoring_ascii_case(word, keyword.spelling)
                                         : word == keyword.spelling;
}

}  // namespace xsparql::syntax
