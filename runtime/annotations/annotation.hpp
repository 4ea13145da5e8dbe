#pragma once

#include <compare>
#include <span>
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
const Domain& domain_of(const Item& annotation);
std::string_view domain_name(const Domain& domain);
// The domain in which values of both meet. Either may be null.
const Domain* common_domain(const Domain* a, const Domain* b);
// The same value in a domain that contains its own. An absent item gives that domain's ⊤.
Item widen(const Item& annotation, const Domain& domain);

Item oplus(const Item& a, const Item& b);
Item otimes(const Item& a, const Item& b);
// a ⪯ b
bool is_below(const Item& a, const Item& b);
bool is_top(const Item& annotation);
bool is_bottom(const Item& annotation);
bool equal(const Item& a, const Item& b);
// Equal for equal values of one domain.
std::size_t hash(const Item& annotation);
// A fixed total order that extends ⪯.
std::weak_ordering order(const Item& a, const Item& b);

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

}  // namespace xsparql::annotations
