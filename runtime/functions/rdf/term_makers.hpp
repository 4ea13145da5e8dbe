#pragma once

#include <string_view>

#include "runtime/functions/static_context.hpp"
#include "runtime/model/term.hpp"

// How the text of any item becomes a term. Templates and the xsparql:create functions share these.
namespace xsparql {

class Context;

// Letters, then any groups of letters and digits, each behind a hyphen.
bool is_language_tag(std::string_view text);

// Resolved against the base, with illegal characters percent-encoded. Absent for zero-length text.
Item make_iri(const Item& value, std::string_view base);
// The IRI that starts with `start` and goes on with `rest`, which may hold any character.
Item join_iri(std::string_view start, std::string_view rest);

Item make_plain_literal(const Item& value);
// A zero-length language gives a plain literal.
Item make_tagged_literal(const Item& value, std::string_view language);
Item make_typed_literal(const Item& value, std::string_view datatype, Context& context);

// The IRI that an item names: an IRI, a QName, or text that is an IRI, an IRI in <> or a prefixed
// name. Absent for zero-length text.
Item make_datatype(const Item& name, const StaticContext& statics);

// The text between < and >, or all of it if it has no such brackets.
std::string_view without_angle_brackets(std::string_view text);

}  // namespace xsparql
