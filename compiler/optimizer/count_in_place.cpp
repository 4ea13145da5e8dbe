#include "compiler/optimizer/passes.hpp"

namespace xsparql::optimizer {
namespace {

std::size_t index_of(ir::Variable variable) { return static_cast<std::size_t>(variable); }

const ir::Read* counted_variable(const ir::Expr& expr) {
  const auto* measure = expr.as<ir::Measure>();
  return measure != nullptr && measure->kind <= ir::Measure::Kind::count
             ? measure->input.as<ir::Read>()
             : nullptr;
}

// For each variable, whether it is read, and only by count() and exists().
std::vector<bool> find_counted(const ir::Program& program) {
  std::vector<std::size_t> reads(program.variables.size());
  std::vector<std::size_t> counts(program.variables.size());
  ir::for_each_node(program, {.expr = [&](const ir::Expr& expr) {
                      if (const auto* read = expr.as<ir::Read>()) ++reads[index_of(read->variable)];
                      if (const ir::Read* read = counted_variable(expr))
                        ++counts[index_of(read->variable)];
                    }});
  std::vector<bool> is_counted(reads.size());
  for (std::size_t i = 0; i < reads.size(); ++i)
    is_counted[i] = reads[i] != 0 && reads[i] == counts[i];
  return is_counted;
}

}  // namespace

// A variable whose items are only ever counted holds their number, and not the items.
void count_in_place(ir::Program& program) {
  const std::vector<bool> is_counted = find_counted(program);
  std::vector<bool> is_number(is_counted.size());
  const auto take = [&](ir::Variable variable) {
    if (!is_counted[index_of(variable)]) return false;
    program.info(variable).shape = ir::Shape::one(Type::integer);
    is_number[index_of(variable)] = true;
    return true;
  };
  ir::edit_plans(program, [&](ir::Plan& plan) {
    for (ir::Operator& op : plan) {
      if (auto* let = op.as<ir::Let>();
          let != nullptr && let->value.is<ir::Loop>() && take(let->variable)) {
        let->value =
            ir::Expr(op.span(), ir::Measure{ir::Measure::Kind::count, std::move(let->value)});
      }
    }
  });
  ir::edit_exprs(program, [&](ir::Expr& expr) {
    const ir::Read* read = counted_variable(expr);
    if (read == nullptr || !is_number[index_of(read->variable)]) return;
    ir::Measure& measure = *expr.as<ir::Measure>();
    expr = measure.kind == ir::Measure::Kind::count
               ? measure.input
               : ir::Expr(expr.span(), ir::Logical{ir::Logical::Kind::all, {measure.input}});
  });
}

}  // namespace xsparql::optimizer
