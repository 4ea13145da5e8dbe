#pragma once

#include "runtime/model/collation.hpp"
#include "runtime/model/sequence.hpp"

namespace xsparql {

// fn:deep-equal, for values of any depth. RDF terms compare as the values that they atomize to.
// Throws FOTY0015 on meeting a function other than a map or an array.
bool deep_equal(const Sequence& left, const Sequence& right, const Collation* collation);

}  // namespace xsparql
