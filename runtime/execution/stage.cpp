#include "runtime/execution/stage.hpp"

#include <chrono>

#include "runtime/execution/run.hpp"

namespace xsparql::execution {

Flow Pipeline::run(Frame& frame, TupleConsumer consume) const {
  if (!last_) return consume();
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
