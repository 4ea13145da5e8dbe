#include "compiler/optimizer/comparison.hpp"
#include "compiler/optimizer/passes.hpp"
#include "compiler/optimizer/sql_facts.hpp"

namespace xsparql::optimizer {
namespace {

// `column comparator value`, which follows a scan.
struct Filter {
  std::size_t column;
  Comparison comparison;
};

class FilterPusher {
 public:
  FilterPusher(ir::Program& program, Databases& databases)
      : program_(program), databases_(databases) {}

  void push(ir::Plan& plan) {
    for (std::size_t i = 0; i < plan.size(); ++i) {
      auto* scan = plan[i].as<ir::SqlScan>();
      if (scan == nullptr) continue;
      const std::vector<Filter> filters = filters_after(plan, i);
      const auto facts =
          filters.empty() ? std::nullopt : find_facts(*scan, scan->select.columns, databases_);
      for (const Filter& filter : filters) {
        if (facts && means_the_same(filter.comparison, (*facts)[filter.column]))
          add_condition(*scan, filter);
      }
    }
  }

 private:
  std::vector<Filter> filters_after(const ir::Plan& plan, std::size_t index) const {
    const ir::SqlScan& scan = *plan[index].as<ir::SqlScan>();
    ir::Variables later = ir::bound_variables(plan[index]);
    std::vector<Filter> filters;
    for (std::size_t i = index + 1; i < plan.size() && !ir::sees_whole_stream(plan[i]); ++i) {
      later.merge(ir::bound_variables(plan[i]));
      const std::optional<Comparison> comparison = as_comparison(plan[i]);
      if (!comparison || !comparison->kind || comparison->kind > ir::Compare::Kind::general)
        continue;
      for (const Comparison& each : {*comparison, comparison->mirrored()}) {
        const std::optional<std::size_t> column = column_read_by(*each.left, scan);
        if (column && is_single_value(*each.right) &&
            !ir::intersect(ir::free_variables(*each.right), later)) {
          filters.push_back({*column, each});
        }
      }
    }
    return filters;
  }

  // It is evaluated even if the table is empty, so it must not fail.
  bool is_single_value(const ir::Expr& value) const {
    const auto* step = value.as<ir::Step>();
    const bool is_attribute = step != nullptr && step->input.is<ir::Read>() &&
                              ir::shape_of(step->input, program_).type == Type::node;
    return (is_attribute || value.is<ir::Constant, ir::Read>()) &&
           ir::shape_of(value, program_).is_at_most_one();
  }

  // Databases order text by their own collations, and compare doubles in their own ways.
  bool means_the_same(const Comparison& comparison, const ColumnFacts& column) const {
    const Type type = ir::shape_of(*comparison.right, program_).type;
    if (column.is_number()) return is_decimal(type);
    return column.type == Type::string && (is_textual(type) || type == Type::node) &&
           comparison.comparator == Comparator::equal && comparison.collation == nullptr;
  }

  static void add_condition(ir::SqlScan& scan, const Filter& filter) {
    using Kind = sql::Expr::Kind;
    const sql::Expr value{.kind = Kind::parameter, .parameter = scan.parameters.size()};
    scan.parameters.push_back(*filter.comparison.right);
    scan.select.conditions.push_back({.kind = Kind::comparison,
                                      .comparator = filter.comparison.comparator,
                                      .operands = {scan.select.columns[filter.column], value}});
  }

  ir::Program& program_;
  Databases& databases_;
};

}  // namespace

// XQuery's conditions on a SQL clause's columns go to the database too, where it gives them the
// same meaning. They also stay here, as SQLite lets a column hold a value of another type.
void push_sql_filters(ir::Program& program, Databases& databases) {
  FilterPusher pusher(program, databases);
  ir::edit_plans(program, [&](ir::Plan& plan) { pusher.push(plan); });
}

}  // namespace xsparql::optimizer
