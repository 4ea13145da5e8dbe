#pragma once

#include <optional>
#include <vector>

#include "runtime/annotations/domain.hpp"

// The domains there are, and how they fit into each other.
namespace xsparql::annotations {

// A domain's name follows this in the datatype of its literals.
constexpr std::string_view datatype_namespace = "http://xsparql.deri.org/annotation#";

const Domain& crisp_domain();
// Of two parts or more, none of them crisp or compound.
const Domain& compound_domain(std::span<const Domain* const> parts);
// The order of the parts in a compound that nobody has named: provenance*temporal*fuzzy.
bool comes_first(const Domain* a, const Domain* b);

// For each part of `inner`, the index of the part of `outer` that holds its values. Nothing if
// `outer` does not contain `inner`.
std::optional<std::vector<std::size_t>> places_in(const Domain& outer, const Domain& inner);
inline bool contains(const Domain& outer, const Domain& inner) {
  return &outer == &inner || places_in(outer, inner).has_value();
}

}  // namespace xsparql::annotations
