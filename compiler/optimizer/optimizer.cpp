#include "compiler/optimizer/optimizer.hpp"

#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

void optimize(ir::Program& program) {
  for (const auto pass : {
           // Bring the plans into a plain form.
           flatten_joins,
           split_conditions,
           drop_unused_lets,
           // Join graph patterns by look-ups in the store.
           push_term_conditions,
           merge_patterns,
           push_filters,
           limit_sorts,
           // Join all else by hash, and repeat no work in a loop.
           plan_hash_joins,
           plan_sql_joins,
           remember_invariants,
       }) {
    pass(program);
  }
}

}  // namespace xsparql::optimizer
