#include "runtime/functions/sparql/faults.hpp"

#include <absl/container/flat_hash_set.h>

namespace xsparql::sparql {
namespace {

struct ToldFaults {
  absl::flat_hash_set<std::string> codes;
};

}  // namespace

std::optional<Error> fault_in(absl::FunctionRef<void()> work) {
  try {
    work();
    return std::nullopt;
  } catch (const FatalError&) {
    throw;
  } catch (const Error& fault) {
    return fault;
  }
}

void warn_of_fault(Context& context, const Error& fault) {
  if (context.state<ToldFaults>().codes.insert(fault.code()).second) context.warn(fault);
}

}  // namespace xsparql::sparql
