#pragma once

#include "runtime/functions/library.hpp"

namespace xsparql {

// Runs the body of a built-in by SPARQL's convention: an empty argument or an error gives the empty
// sequence. The first error of a run is also a warning.
Sequence call_as_in_sparql(Builtin::Body body, const Call& call, std::span<Sequence> arguments);

template <Builtin::Body Body>
Sequence as_in_sparql(const Call& call, std::span<Sequence> arguments) {
  return call_as_in_sparql(Body, call, arguments);
}

// Adds the last built-in again for SPARQL's filters, as "sparql:istemporal" for
// "xsparql:isTemporal", with another body. Its parameters must take any item.
void add_sparql_twin(FunctionLibrary& library, Builtin::Body body);

}  // namespace xsparql
