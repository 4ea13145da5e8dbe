#pragma once

#include "runtime/functions/sparql/operand.hpp"

namespace xsparql::sparql {

// An annotation, or a literal whose datatype names a domain.
bool is_annotation_operand(const Operand& operand);

// AnQL's comparisons, by the domain's order. An error unless one side is an annotation operand; a
// literal or an IRI beside it is read in its domain.
Verdict compare_annotations(const Call& call, const Operand& left, Comparator comparator,
                            const Operand& right);

}  // namespace xsparql::sparql
