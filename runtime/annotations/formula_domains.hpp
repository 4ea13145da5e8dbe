#pragma once

#include "runtime/annotations/domain.hpp"

// The two domains whose values are formulas: over sources, and over credentials.
namespace xsparql::annotations {

const Domain& provenance_domain();
const Domain& access_domain();

// The IRIs or the credentials in a value of either, sorted. They last as long as the value.
std::vector<std::string_view> names_in(const Item& formula);
// Whether a value of either holds when just these names do.
bool grants(const Item& formula, std::span<const std::string> names);

}  // namespace xsparql::annotations
