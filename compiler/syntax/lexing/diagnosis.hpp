#pragma once

#include <optional>

#include "compiler/syntax/lexing/cursor.hpp"

namespace xsparql::syntax {

// A place at which the text has no reading that the parser can take.
struct Impasse {
  TokenSet expected;
  Cursor found;
  Lexeme previous;
  std::optional<Lexeme> open;  // The innermost bracket, quote or element name that is not closed.
};

// Says what was found, what could have been there, and the likely slip.
Error diagnose(const Impasse& impasse);

}  // namespace xsparql::syntax
