#pragma once

#include "compiler/syntax/lexing/cursor.hpp"

// No word is reserved, so where a name may stand too, the text after a word says which it is.
// Each function takes a cursor at that text.
namespace xsparql::syntax {

bool confirms_keyword(std::size_t keyword, const Cursor& next);

// Whether the digits after a `#` are a function's arity, rather than the start of a comment.
bool confirms_arity(const Cursor& digits);

// After `from`: whether a prefixed name is that of a function.
bool at_source_call(const Cursor& name);

enum class ForKind : std::uint8_t { xquery, sparql, sql };
ForKind kind_of_for(Cursor next);

}  // namespace xsparql::syntax
