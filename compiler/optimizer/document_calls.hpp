#pragma once

#include "runtime/ir/traversal.hpp"

// What the passes about XML documents share.
namespace xsparql::optimizer {

// Whether it gives documents by their addresses, or loads one to see whether it can.
bool loads_documents(const ir::CallBuiltin& call);

// The call of fn:doc from which an expression goes down to elements by plain steps, if it does.
// The steps are added to `steps`, in their order.
ir::Expr* descent_from_document(ir::Expr& expr, std::vector<const ir::Step*>& steps);

}  // namespace xsparql::optimizer
