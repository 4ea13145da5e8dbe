#include "compiler/optimizer/forecast.hpp"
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
    if (auto* scan = plan[index].as<ir::SqlScan>(); scan != nullptr && scan->join_conditions) {
      std::vector<ir::Expr> keys;
      for (const std::size_t condition : *scan->join_conditions) {
        keys.push_back(
            scan->parameters
                [ir::as_key_condition(scan->select.conditions[condition]).value().second]);
      }
      scan->forecast = forecast_of(std::move(keys), ir::steady_inputs(*scan), span, depth);
    }
    if (auto* scan = plan[index].as<ir::RemoteScan>(); scan != nullptr && scan->batch) {
      ir::Variables inputs = ir::free_variables(scan->batch->query);
      inputs.merge(ir::free_variables(scan->endpoint));
      scan->batch->forecast = forecast_of(scan->batch->keys, inputs, span, depth);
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
