#include "runtime/execution/stage.hpp"

#include <chrono>

#include "runtime/execution/run.hpp"
#include "runtime/ir/operators.hpp"

namespace xsparql::execution {
namespace {

// In the words of the language, not of the plan.
std::string_view task_name(const ir::Operator& op) {
  if (op.is<ir::For>()) return "this loop";
  if (op.is<ir::Window>()) return "this window";
  if (op.is<ir::Match>()) return "this graph pattern";
  if (op.is<ir::Reach>()) return "this property path";
  if (op.is<ir::SqlScan>()) return "this SQL query";
  if (op.is<ir::RemoteScan>()) return "this call to a service";
  if (op.is<ir::Join, ir::HashJoin>()) return "this join";
  if (op.is<ir::Sort>()) return "`order by`";
  if (op.is<ir::Group>()) return "`group by`";
  if (op.is<ir::Distinct>()) return "`distinct`";
  return "this clause";
}

// The plan whose tuples it holds. A sort holds none for long, as it can use the disk.
std::span<const ir::Operator> gathered_plan(const ir::Operator& op,
                                            std::span<const ir::Operator> upstream) {
  if (const auto* join = op.as<ir::HashJoin>()) return join->build;
  if (const auto* reach = op.as<ir::Reach>()) return reach->forward.plan;
  return op.is<ir::Group, ir::Distinct>() ? upstream : upstream.first(0);
}

}  // namespace

void Stage::set_origin(const ir::Operator& op, std::span<const ir::Operator> upstream) {
  const std::span<const ir::Operator> gathered = gathered_plan(op, upstream);
  origin_ = &op;
  task_ = {task_name(op), op.span(), &op, gathered.empty() ? nullptr : &gathered.back()};
}

Flow Pipeline::run(Frame& frame, TupleConsumer consume) const {
  if (!last_) return consume();
  const Activity activity(&last_->task_);
  if (frame.run.profile() != nullptr) return last_->produce_profiled(frame, consume);
  return last_->produce(frame, consume);
}

// The time is that of this stage and those before it, without their consumers'.
Flow Stage::produce_profiled(Frame& frame, TupleConsumer consume) const {
  using Clock = std::chrono::steady_clock;
  ir::OperatorCost& cost = (*frame.run.profile())[origin_];
  Clock::time_point resumed = Clock::now();
  const Flow flow = produce(frame, [&] {
    ++cost.rows;
    cost.time += Clock::now() - resumed;
    const Flow answer = consume();
    resumed = Clock::now();
    return answer;
  });
  cost.time += Clock::now() - resumed;
  return flow;
}

}  // namespace xsparql::execution
