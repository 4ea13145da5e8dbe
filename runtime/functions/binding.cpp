#include "runtime/functions/binding.hpp"

namespace xsparql::binding {

void add_parameter(Builtin& builtin, SequenceType (*type)(), TermReading reading) {
  builtin.parameters.push_back({type(), reading});
}

void add_builtin(FunctionLibrary& library, const Declaration& declaration, Builtin::Body body,
                 void (*declare)(Builtin&), SequenceType (*result)()) {
  Builtin builtin{.declaration = declaration, .result = result(), .body = body};
  declare(builtin);
  library.add(std::move(builtin));
}

}  // namespace xsparql::binding
