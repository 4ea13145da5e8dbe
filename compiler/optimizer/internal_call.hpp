#pragma once

#include "runtime/ir/operators.hpp"

namespace xsparql::optimizer {

// A call of one of the compiler's own built-ins.
ir::Expr internal_call(std::string_view name, SourceSpan span, std::vector<ir::Expr> arguments);

}  // namespace xsparql::optimizer
