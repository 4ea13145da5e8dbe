#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

// A sort that a limit follows need keep only the tuples that can still be among the first.
void limit_sorts(ir::Program& program) {
  ir::edit_plans(program, [](ir::Plan& plan) {
    for (std::size_t i = 1; i < plan.size(); ++i) {
      auto* sort = plan[i - 1].as<ir::Sort>();
      const auto* slice = plan[i].as<ir::Slice>();
      std::uint64_t wanted = 0;
      // The order of XQuery's keys may depend on all of them, if they are terms of mixed types.
      if (sort != nullptr && sort->rules == ir::KeyRules::terms && slice != nullptr &&
          slice->limit && !__builtin_add_overflow(slice->offset, *slice->limit, &wanted)) {
        sort->limit = wanted;
      }
    }
  });
}

}  // namespace xsparql::optimizer
