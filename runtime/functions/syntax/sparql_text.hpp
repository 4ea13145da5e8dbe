#pragma once

#include <string>

#include "runtime/model/sequence.hpp"

namespace xsparql {

// Stands in a remote query for what no other server can have: a blank node of ours, or no value.
constexpr std::string_view unmatchable_term = "<urn:x-xsparql:no-such-term>";

// The items as escaped SPARQL terms with spaces between them, or the fallback if there are none.
std::string sparql_text(const Sequence& items, std::string_view fallback);

}  // namespace xsparql
