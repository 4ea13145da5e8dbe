#include "compiler/optimizer/comparison.hpp"

#include <algorithm>

namespace xsparql::optimizer {

Comparison Comparison::mirrored() const {
  return {kind, right, xsparql::mirrored(comparator), left, collation};
}

std::optional<Comparison> as_comparison(const ir::Operator& op) {
  const auto* select = op.as<ir::Select>();
  return select == nullptr ? std::nullopt : as_comparison(select->condition);
}

std::optional<Comparison> as_comparison(const ir::Expr& condition) {
  if (const auto* compare = condition.as<ir::Compare>()) {
    return Comparison{compare->kind, &compare->left, compare->comparator, &compare->right,
                      compare->statics ? compare->statics->collation : nullptr};
  }
  const auto* call = condition.as<ir::CallBuiltin>();
  if (call == nullptr) return std::nullopt;
  constexpr std::array<std::string_view, 6> names{"sparql:=",  "sparql:!=", "sparql:<",
                                                  "sparql:<=", "sparql:>",  "sparql:>="};
  const auto* name = std::find(names.begin(), names.end(), call->function->declaration.name);
  if (name == names.end()) return std::nullopt;
  return Comparison{std::nullopt, &call->arguments.front(),
                    static_cast<Comparator>(name - names.begin()), &call->arguments.back()};
}

}  // namespace xsparql::optimizer
