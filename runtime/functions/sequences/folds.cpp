#include "runtime/functions/sequences/folds.hpp"

#include "runtime/functions/accumulators.hpp"
#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/numbers/running_extreme.hpp"
#include "runtime/functions/numbers/running_total.hpp"
#include "runtime/model/atomize.hpp"

// XQuery's aggregates, for a group whose tuples come one by one.
namespace xsparql {
namespace {

struct FailedFold final : Object {
  std::exception_ptr error;
};
// No fold gives an item of this type.
constexpr Type failed_fold_type = Type::function;

class ItemCounter final : public Accumulator {
  void add(const Sequence& value) override { count_ += static_cast<std::int64_t>(value.size()); }
  Sequence result() override { return Item::integer(count_); }

  std::int64_t count_ = 0;
};

template <class Running>
class ValueFold : public Accumulator {
 protected:
  explicit ValueFold(Running running) : running_(std::move(running)) {}
  const Running& running() const { return running_; }

 private:
  void add(const Sequence& items) override {
    for (const Item& value : atomize(items)) running_.add(value);
  }

  Running running_;
};

struct SumFold final : ValueFold<RunningTotal> {
  SumFold() : ValueFold({}) {}
  Sequence result() override {
    return running().sum().is_absent() ? Item::integer(0) : running().sum();
  }
};

struct AverageFold final : ValueFold<RunningTotal> {
  AverageFold() : ValueFold({}) {}
  Sequence result() override { return running().average(); }
};

template <Extreme Wanted>
struct ExtremeFold final : ValueFold<RunningExtreme> {
  ExtremeFold() : ValueFold({Wanted, nullptr}) {}
  Sequence result() override { return running().result(); }
};

std::optional<Atomic> folded(const std::optional<Item>& result) {
  if (!result) return std::nullopt;
  if (result->type() == failed_fold_type)
    std::rethrow_exception(result->object<FailedFold>().error);
  return *result;
}

One<Type::integer> folded_count(const Item& result) {
  folded(result);
  return result;
}

}  // namespace

Item failed_fold(const std::exception_ptr& error) {
  const Ref<FailedFold> failed = make<FailedFold>();
  failed->error = error;
  return Item::of_object(failed_fold_type, *failed);
}

void add_folds(FunctionLibrary& library) {
  library.add(AggregateFunction{"fn:count", accumulate_with<ItemCounter>});
  library.add(AggregateFunction{"fn:sum", accumulate_with<SumFold>});
  library.add(AggregateFunction{"fn:avg", accumulate_with<AverageFold>});
  library.add(AggregateFunction{"fn:min", accumulate_with<ExtremeFold<Extreme::least>>});
  library.add(AggregateFunction{"fn:max", accumulate_with<ExtremeFold<Extreme::greatest>>});
  library.add<folded>({.name = "op:folded"});
  library.add<folded_count>({.name = "op:folded-count"});
}

}  // namespace xsparql
