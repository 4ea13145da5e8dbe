#include "compiler/optimizer/optimizer.hpp"

#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {

void optimize(ir::Program& program, Databases* databases) {
  const bool has_catalogue = databases != nullptr && databases->is_configured();

  // Bring the plans into a plain form.
  inline_functions(program);
  flatten_joins(program);
  split_conditions(program);
  inline_documents(program);
  drop_unused_lets(program);
  fold_groups(program);
  count_in_place(program);
  limit_loops(program);

  // Join graph patterns by look-ups in the store.
  push_term_conditions(program);
  merge_patterns(program);
  push_filters(program);
  limit_sorts(program);

  // Give databases and services the work that they can do for us.
  if (has_catalogue) join_sql_scans(program, *databases);
  if (has_catalogue) push_sql_filters(program, *databases);
  plan_sql_joins(program);
  if (has_catalogue) push_sql_limits(program, *databases);
  if (has_catalogue) prune_sql_columns(program, *databases);
  plan_remote_joins(program);

  // Join all else by hash or by order, and repeat no work in a loop.
  fuse_loops(program);
  plan_hash_joins(program);
  unnest_comparisons(program);
  plan_hash_joins(program);
  count_by_search(program);
  remember_invariants(program);

  // These copy parts of the plan, so they want it finished.
  forecast_keys(program);
  fetch_ahead(program);

  // Nothing changes the paths of the plan any more.
  project_documents(program);
  remark_on_loops(program);
}

}  // namespace xsparql::optimizer
