#pragma once

#include "runtime/ir/traversal.hpp"

// Each pass is the file of its name. optimize() lists them in order.
namespace xsparql::optimizer {

void flatten_joins(ir::Program& program);
void split_conditions(ir::Program& program);
void drop_unused_lets(ir::Program& program);
void push_term_conditions(ir::Program& program);
void merge_patterns(ir::Program& program);
void push_filters(ir::Program& program);
void limit_sorts(ir::Program& program);
void plan_hash_joins(ir::Program& program);
void plan_sql_joins(ir::Program& program);
void remember_invariants(ir::Program& program);

}  // namespace xsparql::optimizer
