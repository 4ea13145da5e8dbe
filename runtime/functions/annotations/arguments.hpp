#pragma once

#include "runtime/annotations/annotation.hpp"
#include "runtime/functions/library.hpp"

// How the functions on annotations read their arguments.
namespace xsparql {

// With the program's domain, prefixes and base.
annotations::Notation notation_of(const Call& call);

// An annotation or its literal, in whatever domain it has; or a number, an IRI or the text of an
// annotation, read by the notation.
Item annotation_argument(const Item& value, const annotations::Notation& notation);
Item annotation_argument(const Call& call, const Item& value);

// What an annotation says in one domain. A plain triple's says ⊤; one of another domain is an
// error.
Item required_part(const Item& annotation, const annotations::Domain& domain);
// The temporal value from one computed end to another.
Item interval_between(const Call& call, const Item& start, const Item& end);

// A copy that lasts as long as the process, for a Declaration that is not written out.
std::string_view interned_text(std::string_view text);

}  // namespace xsparql
