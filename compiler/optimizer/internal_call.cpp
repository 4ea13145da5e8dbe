#include "compiler/optimizer/internal_call.hpp"

namespace xsparql::optimizer {

ir::Expr internal_call(std::string_view name, SourceSpan span, std::vector<ir::Expr> arguments) {
  static const auto no_statics = std::make_shared<const StaticContext>();
  const Builtin& function = standard_library().get(name, arguments.size());
  return {span, ir::CallBuiltin{&function, std::move(arguments), no_statics}};
}

}  // namespace xsparql::optimizer
