#pragma once

#include "runtime/model/sequence.hpp"

namespace xsparql {

// Sorts nodes and drops repeats. Nodes that are in order already cost one pass and no copy.
Sequence in_document_order(Sequence nodes);

}  // namespace xsparql
