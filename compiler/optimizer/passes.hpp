#pragma once

#include "runtime/ir/traversal.hpp"

// Each pass is the file of its name. optimize() lists them in order.
namespace xsparql::optimizer {

void inline_functions(ir::Program& program);
void flatten_joins(ir::Program& program);
void split_conditions(ir::Program& program);
void inline_documents(ir::Program& program);
void drop_unused_lets(ir::Program& program);
void fold_groups(ir::Program& program);
void count_in_place(ir::Program& program);
void limit_loops(ir::Program& program);
void push_term_conditions(ir::Program& program);
void merge_patterns(ir::Program& program);
void push_filters(ir::Program& program);
void limit_sorts(ir::Program& program);
void join_sql_scans(ir::Program& program, Databases& databases);
void push_sql_filters(ir::Program& program, Databases& databases);
void plan_sql_joins(ir::Program& program);
void push_sql_limits(ir::Program& program, Databases& databases);
void prune_sql_columns(ir::Program& program, Databases& databases);
void plan_remote_joins(ir::Program& program);
void fuse_loops(ir::Program& program);
void plan_hash_joins(ir::Program& program);
void unnest_comparisons(ir::Program& program);
void count_by_search(ir::Program& program);
void remember_invariants(ir::Program& program);
void forecast_keys(ir::Program& program);
void fetch_ahead(ir::Program& program);
void project_documents(ir::Program& program);
void remark_on_loops(ir::Program& program);

}  // namespace xsparql::optimizer
