#pragma once

#include <compare>
#include <span>
#include <string>
#include <string_view>

#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"

// All that the store, inference and the operators know of annotations. An annotation is an item of
// Type::annotation. An absent item is ⊤, of any domain, so a plain graph pays nothing. Values of
// different domains meet in the compound of the two.
namespace xsparql::annotations {

class Domain;

// By name, such as "temporal" or "provenance*temporal"; null if there is none.
// Domains last as long as the process.
const Domain* find_domain(std::string_view name);
// The same, but throws an Error that lists the domains.
const Domain& named_domain(std::string_view name);
// That of an absent item is "crisp".
const Domain& domain_of(const Item& annotation);
std::string_view domain_name(const Domain& domain);
// The domain in which values of both meet. Either may be null.
const Domain* common_domain(const Domain* a, const Domain* b);
// The same value in a domain that contains its own. An absent item gives that domain's ⊤.
Item widen(const Item& annotation, const Domain& domain);

// The next four throw an Error if times of different kinds meet, such as years and dates. The first
// three throw a FatalError if the result would pass a limit on its size.
Item oplus(const Item& a, const Item& b);
Item otimes(const Item& a, const Item& b);
// The greatest value below both. It is ⊗, except under a t-norm other than min.
Item meet(const Item& a, const Item& b);
// a ⪯ b
bool is_below(const Item& a, const Item& b);
bool is_top(const Item& annotation);
bool is_bottom(const Item& annotation);
bool equal(const Item& a, const Item& b);
// Equal for equal values of one domain.
std::size_t hash(const Item& annotation);
// A fixed total order that extends ⪯.
std::weak_ordering order(const Item& a, const Item& b);

// What someone with these credentials may see of an annotation: itself, some of its tuples, or ⊥.
Item visible_part(const Item& annotation, std::span<const std::string> credentials);

// What reading an annotation's text needs.
struct Notation {
  const Domain* domain = nullptr;  // If null, the shape of the text decides.
  const Namespaces* prefixes = nullptr;
  std::string_view base;
  Item now;  // An xs:dateTime.
};

// Both throw an Error that says how to write it; the caller adds the place.
Item parse(std::string_view text, const Notation& notation);
// Reads `pieces[0] values[0] pieces[1] ...`. Each value is one part, whatever its text holds.
Item parse(std::span<const std::string_view> pieces, std::span<const Item> values,
           const Notation& notation);

// The domain that the datatype of an annotation literal names, or null.
const Domain* domain_of_datatype(std::string_view datatype);
// The reverse of to_term(). Absent if the term is no annotation literal; throws if its text is
// malformed. `now` is as in Notation.
Item from_literal(const TermView& term, const Item& now);
// An annotation as it is, that of an annotation literal, and for anything else an absent item.
Item as_annotation(const Item& item, const Item& now);

}  // namespace xsparql::annotations
