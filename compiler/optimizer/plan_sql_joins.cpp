#include <algorithm>

#include "compiler/optimizer/loop_nest.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"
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
      if (const auto key = ir::as_key_condition(condition)) others[key->second] = 0;
    }
    for (const ir::SqlScan::Table& table : scan->tables) {
      others.push_back(std::max(depth_of(ir::free_variables(table.name)),
                                depth_of(ir::free_variables(table.alias))));
    }
    const Depth steady = *std::max_element(others.begin(), others.end());
    if (steady >= depth) return;

    std::vector<std::size_t>& joined = scan->join_conditions.emplace();
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      const auto key = ir::as_key_condition(conditions[i]);
      if (key && depths[key->second] > steady) joined.push_back(i);
    }
  }

  // A function may be an aggregate, which would then see the rows of all the keys.
  bool can_read_whole(const ir::SqlScan& scan) const {
    return is_plain(scan) &&
           std::all_of(scan.parameters.begin(), scan.parameters.end(),
                       [&](const ir::Expr& parameter) { return purity().is_pure(parameter); });
  }
};

}  // namespace

// A SQL clause that a loop repeats with other values in `column = value` may read its table once.
// Whether it does is settled when it runs, by the columns' types and the table's size.
void plan_sql_joins(ir::Program& program) { SqlJoinPlanner(program).walk(); }

}  // namespace xsparql::optimizer
