#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"

namespace xsparql::optimizer {

// A statement selects only the columns that something reads. That may be none.
void prune_sql_columns(ir::Program& program, Databases& databases) {
  const std::vector<bool> is_read = ir::find_read_variables(program);
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (ir::Operator& op : plan) {
      auto* scan = op.as<ir::SqlScan>();
      if (scan == nullptr || scan->select.distinct) continue;
      std::vector<ir::Variable> variables;
      std::vector<sql::Expr> columns;
      for (std::size_t i = 0; i < scan->columns.size(); ++i) {
        if (!is_read[static_cast<std::size_t>(scan->columns[i])]) continue;
        variables.push_back(scan->columns[i]);
        columns.push_back(scan->select.columns[i]);
      }
      // A misspelt column is an error even if it is never read.
      if (variables.size() == scan->columns.size() ||
          !find_facts(*scan, scan->select.columns, databases))
        continue;
      scan->columns = std::move(variables);
      scan->select.columns = std::move(columns);
    }
  });
}

}  // namespace xsparql::optimizer
