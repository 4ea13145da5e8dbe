#pragma once

#include <memory>

#include "runtime/execution/frame.hpp"
#include "runtime/model/operators.hpp"

namespace xsparql {
class QuadSink;
}

namespace xsparql::execution {

class Content;

// Takes the items of an expression as they are found.
class Receiver {
 public:
  virtual Flow item(const Item& item) = 0;
  // Where a constructor may write its node or its graph in place of building it. Null if it must
  // be built and given as an item.
  virtual Content* content() { return nullptr; }
  virtual QuadSink* quads() { return nullptr; }

  Flow items(const Sequence& items) {
    for (const Item& each : items) {
      if (item(each) == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 protected:
  ~Receiver() = default;
};

template <class Consume>
class ItemReceiver final : public Receiver {
 public:
  explicit ItemReceiver(Consume consume) : consume_(std::move(consume)) {}
  Flow item(const Item& item) override { return consume_(item); }

 private:
  Consume consume_;
};

// An expression, ready to run. It never changes, so many runs can share it.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  virtual Sequence evaluate(Frame& frame) const = 0;
  // The effective boolean value.
  virtual bool test(Frame& frame) const;
  // Returns Flow::stop if the receiver did.
  virtual Flow push(Frame& frame, Receiver& receiver) const {
    return receiver.items(evaluate(frame));
  }

  template <class Consume>
  Flow for_each(Frame& frame, Consume consume) const {
    ItemReceiver<Consume> receiver(std::move(consume));
    return push(frame, receiver);
  }

  SourceSpan span() const { return span_; }
  void set_span(SourceSpan span) { span_ = span; }

 protected:
  // evaluate(), for an evaluator that overrides push().
  Sequence collect(Frame& frame) const;

 private:
  SourceSpan span_;
};

using EvaluatorPtr = std::unique_ptr<Evaluator>;
using Evaluators = std::vector<EvaluatorPtr>;

// An evaluator whose value is one boolean.
class Predicate : public Evaluator {
 public:
  Sequence evaluate(Frame& frame) const final { return Item::boolean(test(frame)); }
  bool test(Frame& frame) const override = 0;
};

}  // namespace xsparql::execution
