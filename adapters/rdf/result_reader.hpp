#pragma once

#include <optional>

#include "adapters/rdf/formats.hpp"
#include "runtime/sources/endpoints.hpp"

namespace xsparql::rdf {

struct QueryResult {
  SolutionTable solutions;
  std::optional<bool> boolean;  // Only for an ASK query, which has no solutions.
};

// Reads srx, srj or tsv. Its blank nodes are new. Throws an Error at the place in the input.
QueryResult read_result(Input& input, ResultFormat format, Context& context);

}  // namespace xsparql::rdf
