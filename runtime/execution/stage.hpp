#pragma once

#include <absl/functional/function_ref.h>

#include "runtime/execution/evaluator.hpp"
#include "runtime/ir/box.hpp"
#include "runtime/model/activity.hpp"

namespace xsparql::execution {

// Takes the tuple that is in the frame.
using TupleConsumer = absl::FunctionRef<Flow()>;

class Stage;

// A plan, ready to run.
class Pipeline {
 public:
  // Returns Flow::stop if the consumer did.
  Flow run(Frame& frame, TupleConsumer consume) const;

 private:
  friend class Builder;
  std::unique_ptr<Stage> last_;
};

// An operator, ready to run. It never changes: what one execution needs is local to produce(), so
// a plan can be re-entered by recursion, and setting one up allocates nothing.
class Stage {
 public:
  virtual ~Stage() = default;

 protected:
  // The stages before this one.
  const Pipeline& input() const { return input_; }
  const ir::Operator& origin() const { return *origin_; }
  SourceSpan span() const { return origin_->span(); }

 private:
  friend class Builder;
  friend class Pipeline;

  void set_origin(const ir::Operator& op, std::span<const ir::Operator> upstream);
  virtual Flow produce(Frame& frame, TupleConsumer consume) const = 0;
  Flow produce_profiled(Frame& frame, TupleConsumer consume) const;

  Pipeline input_;
  const ir::Operator* origin_ = nullptr;
  Task task_;
};

using StagePtr = std::unique_ptr<Stage>;

// A stage that handles each tuple by itself. `Self` has `Flow expand(Frame&, TupleConsumer)`.
template <class Self>
class TupleStage : public Stage {
  Flow produce(Frame& frame, TupleConsumer consume) const final {
    return input().run(frame,
                       [&] { return static_cast<const Self*>(this)->expand(frame, consume); });
  }

  TupleStage() = default;
  friend Self;
};

}  // namespace xsparql::execution
