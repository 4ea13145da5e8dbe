#include <algorithm>

#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"
#include "runtime/ir/sql_statements.hpp"

namespace xsparql::optimizer {
namespace {

class SqlJoinPlanner final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    auto* scan = plan[index].as<ir::SqlScan>();
    if (scan == nullptr || depth == 0 || !can_read_whole(*scan)) return;
    const std::vector<sql::Expr>& conditions = scan->select.conditions;

    // The statement stays the same for as long as all but its keys do.
    std::vector<Depth> depths;
    for (const ir::Expr& parameter : scan->parameters)
      depths.push_back(depth_of(ir::free_variables(parameter)));
    std::vector<Depth> others = depths;
    for (const sql::Expr& condition : conditions) {
      if (const auto key = as_key(condition, scan->select)) others[key->parameter] = 0;
    }
    for (const ir::SqlScan::Table& table : scan->tables) {
      others.push_back(std::max(depth_of(ir::free_variables(table.name)),
                                depth_of(ir::free_variables(table.alias))));
    }
    const Depth steady = *std::max_element(others.begin(), others.end());
    if (steady >= depth) return;

    std::vector<std::size_t>& joined = scan->join_conditions.emplace();
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      const auto key = as_key(conditions[i], scan->select);
      if (key && depths[key->parameter] > steady) joined.push_back(i);
    }
  }

  // A condition that can be applied to the rows of the statement without it. Aggregates and
  // `distinct` can be computed for each value of a column, but not for each range of them.
  static std::optional<ir::JoinCondition> as_key(const sql::Expr& condition,
                                                 const sql::Select& select) {
    const std::optional<ir::JoinCondition> key = ir::as_join_condition(condition);
    const bool keeps_rows = !select.distinct && ir::selection_of(select) == ir::Selection::rows;
    return key && (key->is_equality() || keeps_rows) ? key : std::nullopt;
  }

  // An unknown function may be an aggregate, which would then see the rows of all the keys.
  bool can_read_whole(const ir::SqlScan& scan) const {
    return !scan.statement && ir::selection_of(scan.select) != ir::Selection::unknown &&
           std::all_of(scan.parameters.begin(), scan.parameters.end(),
                       [&](const ir::Expr& parameter) { return purity().is_pure(parameter); });
  }
};

}  // namespace

// A SQL clause that a loop repeats with other values in `column = value` or `column < value` may
// read its table once. Whether it does is settled when it runs, by the columns' types and the
// table's size.
void plan_sql_joins(ir::Program& program) { SqlJoinPlanner(program).walk(); }

}  // namespace xsparql::optimizer
