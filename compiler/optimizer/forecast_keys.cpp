#include "compiler/optimizer/forecast.hpp"
#include "compiler/optimizer/internal_call.hpp"
#include "compiler/optimizer/passes.hpp"
#include "runtime/ir/sql_statements.hpp"

namespace xsparql::optimizer {
namespace {

class KeyForecaster final : public LoopNest {
 public:
  using LoopNest::LoopNest;

 private:
  void enter_operator(ir::Plan& plan, std::size_t index, Depth depth) override {
    const SourceSpan span = plan[index].span();
    if (auto* scan = plan[index].as<ir::SqlScan>()) forecast_sql(*scan, span, depth);
    if (auto* scan = plan[index].as<ir::RemoteScan>()) forecast_remote(*scan, span, depth);
  }

  // Copies of a statement cannot each have a limit.
  void forecast_sql(ir::SqlScan& scan, SourceSpan span, Depth depth) {
    if (scan.statement || scan.select.limit ||
        (scan.join_conditions && scan.join_conditions->empty()))
      return;
    scan.forecast = forecast_of(scan.parameters, ir::steady_inputs(scan), span, depth);
  }

  void forecast_remote(ir::RemoteScan& scan, SourceSpan span, Depth depth) {
    const ir::Variables address = ir::free_variables(scan.endpoint);
    if (scan.batch) {
      ir::Variables inputs = ir::free_variables(scan.batch->query);
      inputs.insert(address.begin(), address.end());
      scan.batch->forecast = forecast_of(scan.batch->keys, inputs, span, depth);
      if (scan.batch->forecast) return;
    }
    if (!scan.outer_order || depth_of(ir::free_variables(scan.query)) <= depth_of(address)) return;
    if (std::optional<ir::Expr> queries = forecast_of({scan.query}, address, span, depth)) {
      scan.batch = {.query = {span, ir::Constant{Item::string(*scan.outer_order)}},
                    .keys = {scan.query},
                    .forecast = std::move(queries),
                    .is_union = true};
      ir::rename_definitions(scan.batch->keys.front(), program());
    }
  }

  std::optional<ir::Expr> forecast_of(std::vector<ir::Expr> keys, const ir::Variables& inputs,
                                      SourceSpan span, Depth depth) {
    const Depth steady = depth_of(inputs);
    if (keys.empty() || steady >= depth) return std::nullopt;
    return forecast(internal_call("op:array", span, std::move(keys)), steady, *this);
  }
};

}  // namespace

// A database or a service can be asked for many keys at once only if those are known ahead. So each
// such join gets a copy of the loops around it, which gives just the keys.
void forecast_keys(ir::Program& program) { KeyForecaster(program).walk(); }

}  // namespace xsparql::optimizer
