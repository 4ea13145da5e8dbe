#include "compiler/optimizer/document_calls.hpp"

#include "runtime/ir/paths.hpp"

namespace xsparql::optimizer {

bool loads_documents(const ir::CallBuiltin& call) {
  const std::string_view name = call.function->declaration.name;
  return name == "fn:doc" || name == "fn:doc-available" || name == "fn:collection";
}

ir::Expr* descent_from_document(ir::Expr& expr, std::vector<const ir::Step*>& steps) {
  if (const auto* call = expr.as<ir::CallBuiltin>())
    return call->function->declaration.name == "fn:doc" ? &expr : nullptr;
  auto* step = expr.as<ir::Step>();
  if (step == nullptr || !ir::descends_to_elements(*step)) return nullptr;
  ir::Expr* document = descent_from_document(step->input, steps);
  if (document != nullptr) steps.push_back(step);
  return document;
}

}  // namespace xsparql::optimizer
