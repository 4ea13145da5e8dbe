#include "runtime/functions/annotations/as_in_sparql.hpp"

#include <algorithm>

#include "runtime/functions/annotations/arguments.hpp"
#include "runtime/functions/sparql/faults.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql {

Sequence call_as_in_sparql(Builtin::Body body, const Call& call, std::span<Sequence> arguments) {
  Sequence result;
  const auto is_unbound = [](const Sequence& argument) { return argument.empty(); };
  if (std::any_of(arguments.begin(), arguments.end(), is_unbound)) return result;
  if (const auto fault = sparql::fault_in([&] { result = body(call, arguments); })) {
    sparql::warn_of_fault(call.context, *fault);
  }
  return result;
}

void add_sparql_twin(FunctionLibrary& library, Builtin::Body body) {
  Builtin twin = library.all().back();
  twin.declaration = {.name = interned_text("sparql:" + ascii_lower(twin.name.local()))};
  for (Parameter& parameter : twin.parameters) parameter.type.occurrence = Occurrence::optional;
  twin.result.occurrence = Occurrence::optional;
  twin.body = body;
  library.add(std::move(twin));
}

}  // namespace xsparql
