#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <span>
#include <string>
#include <vector>

#include "compiler/syntax/lexing/scanner.hpp"

namespace xsparql::syntax {

// One token that a spelling can be.
struct Reading {
  std::size_t token;
  std::string spelling;
};

// What can come first from some point of a rule to the rule's end.
struct Prospect {
  TokenSet first;
  bool may_end = false;

  TokenSet given(const TokenSet& follow) const { return may_end ? first | follow : first; }
};

// Facts about the grammar, worked out once from the generated tables.
class Vocabulary {
 public:
  static const Vocabulary& get();

  // The preferred reading comes first. The word may still differ from a spelling in its case.
  std::span<const Reading> keywords(std::string_view word) const;
  // The symbols that start with a character, longest first.
  std::span<const Reading> symbols(char first) const {
    return symbols_[static_cast<unsigned char>(first)];
  }
  // Empty for a token that has no fixed spelling.
  const std::string& spelling(std::size_t token) const { return spellings_[token]; }

  const TokenSet& tokens_of(Dialect dialect) const {
    return dialects_[static_cast<std::size_t>(dialect)];
  }
  const Prospect& at_state(std::size_t state) const { return prospects_[state]; }
  const Prospect& after_call(std::size_t invoking_state) const;
  const TokenSet& first_of_rule(std::size_t rule) const;

 private:
  Vocabulary();
  void add(std::size_t token, std::string_view spelling);

  const antlr4::atn::ATN* network_ = nullptr;
  absl::flat_hash_map<std::string, std::vector<Reading>> keywords_;
  std::array<std::vector<Reading>, 256> symbols_;
  std::vector<std::string> spellings_;
  std::vector<Prospect> prospects_;
  std::array<TokenSet, 4> dialects_;
};

TokenSet token_set(std::initializer_list<std::size_t> tokens);
// Whether the word is this keyword. One that is spelt in upper case ignores case.
bool spells(std::string_view word, const Reading& keyword);

}  // namespace xsparql::syntax
