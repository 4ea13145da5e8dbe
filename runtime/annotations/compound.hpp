#pragma once

#include <absl/container/inlined_vector.h>

#include <vector>

#include "runtime/annotations/domain.hpp"

// A compound value is a set of tuples: all the maximal ones that follow from what was stated.
namespace xsparql::annotations {

// One value for each part of the domain.
using Tuple = absl::InlinedVector<Item, 2>;

inline bool is_compound(const Domain& domain) { return domain.parts().size() > 1; }
// For the registry, which keeps one of each.
std::unique_ptr<Domain> make_compound_domain(std::string name,
                                             std::span<const Domain* const> parts);

// In canonical order.
std::span<const Tuple> tuples_of(const Item& compound);
// The ⊕ of the tuples.
Item compound_of(std::vector<Tuple> tuples, const Domain& domain);
// A value in a compound domain that contains its own, at the places that places_in() gave.
Item embed(const Item& annotation, const Domain& domain, std::span<const std::size_t> places);

// What any annotation says in one domain, whatever its other parts say: the ⊕ of that part over its
// tuples. Absent if it has no such part.
Item component(const Item& annotation, const Domain& domain);

}  // namespace xsparql::annotations
