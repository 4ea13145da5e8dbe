#pragma once

#include <absl/container/flat_hash_set.h>

#include "runtime/model/name.hpp"

namespace xsparql {

// A state of the Context: the names of the elements in the documents that a run has read.
struct SeenElements {
  absl::flat_hash_set<Name> names;
};

}  // namespace xsparql
