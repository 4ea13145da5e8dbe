#include "runtime/execution/builder.hpp"
#include "runtime/execution/operators/key_table.hpp"
#include "runtime/functions/sequences/folds.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::execution {
namespace {

using KeyRow = absl::InlinedVector<Item, 4>;

KeyRow evaluate_terms(const Evaluators& keys, Frame& frame) {
  KeyRow row;
  for (const EvaluatorPtr& key : keys) row.push_back(key->evaluate(frame).take_first());
  return row;
}

class Deduplication final : public Stage {
 public:
  explicit Deduplication(Evaluators keys) : keys_(std::move(keys)) {}

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    KeyTable seen = KeyTable::of_terms(keys_.size());
    return input().run(frame, [&] {
      return seen.add(evaluate_terms(keys_, frame)).is_new ? consume() : Flow::more;
    });
  }

  Evaluators keys_;
};

struct Aggregate {
  const ir::Group::Aggregate* source;
  Slot slot;
  EvaluatorPtr value;
  Evaluators distinct;
  // XQuery's aggregates stand where their results are read, and so do their errors.
  bool defers_errors;
};

// One aggregate's state for all the groups.
class AggregateColumn {
 public:
  explicit AggregateColumn(const Aggregate& aggregate)
      : aggregate_(&aggregate), seen_(KeyTable::of_terms(aggregate.distinct.size())) {}

  void add_group() {
    if (const AggregateFunction* function = aggregate_->source->function) {
      accumulators_.push_back(function->start(aggregate_->source->separator));
    } else {
      collected_.emplace_back();
    }
  }
  void add_tuple(std::size_t group, Frame& frame) {
    const Evaluators& distinct = aggregate_->distinct;
    if (!distinct.empty() && !seen_.add(evaluate_terms(distinct, frame), group).is_new) return;
    if (accumulators_.empty()) return collected_[group].append(aggregate_->value->evaluate(frame));
    fold(group,
         [&](Accumulator& accumulator) { accumulator.add(aggregate_->value->evaluate(frame)); });
  }
  void bind(std::size_t group, Frame& frame) {
    Sequence& result = frame[aggregate_->slot];
    if (accumulators_.empty()) {
      result = std::move(collected_[group]);
      return;
    }
    fold(group, [&](Accumulator& accumulator) { result = accumulator.result(); });
    if (!accumulators_[group]) result = failed_fold(failures_[group]);
  }

 private:
  template <class Step>
  void fold(std::size_t group, Step step) {
    std::unique_ptr<Accumulator>& accumulator = accumulators_[group];
    if (!aggregate_->defers_errors) return step(*accumulator);
    if (!accumulator) return;
    if (std::exception_ptr error = attempt([&] { step(*accumulator); })) {
      failures_[group] = std::move(error);
      accumulator = nullptr;
    }
  }

  const Aggregate* aggregate_;
  KeyTable seen_;
  std::vector<std::unique_ptr<Accumulator>> accumulators_;
  std::vector<Sequence> collected_;
  absl::flat_hash_map<std::size_t, std::exception_ptr> failures_;
};

class Grouping final : public Stage {
 public:
  Grouping(const ir::Group& group, Builder& builder) : rules_(group.rules) {
    for (const ir::Group::Aggregate& aggregate : group.aggregates) {
      if (!builder.is_read(aggregate.variable)) continue;
      aggregates_.push_back({&aggregate, builder.slot(aggregate.variable),
                             builder.build(aggregate.value), builder.build(aggregate.distinct),
                             group.rules == ir::KeyRules::values});
    }
    for (const ir::Group::Key& key : group.keys) {
      key_slots_.push_back(builder.slot_if_read(key.variable));
      keys_.push_back(builder.build(key.value));
      collations_.push_back(key.collation);
    }
  }

 private:
  struct Groups {
    std::size_t count = 0;
    std::vector<Item> keys;
    std::vector<AggregateColumn> columns;

    void add(std::span<const Item> row) {
      ++count;
      keys.insert(keys.end(), row.begin(), row.end());
      for (AggregateColumn& column : columns) column.add_group();
    }
  };

  Flow produce(Frame& frame, TupleConsumer consume) const override {
    Groups groups = gather(frame);
    auto key = groups.keys.begin();
    for (std::size_t group = 0; group < groups.count; ++group) {
      for (const OptionalSlot slot : key_slots_) assign(frame, slot, std::move(*key++));
      located(span(), [&] {
        for (AggregateColumn& column : groups.columns) column.bind(group, frame);
      });
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  Groups gather(Frame& frame) const {
    Groups groups{.columns = {aggregates_.begin(), aggregates_.end()}};
    KeyTable table = rules_ == ir::KeyRules::terms ? KeyTable::of_terms(keys_.size())
                                                   : KeyTable::of_values(collations_);
    if (keys_.empty()) groups.add({});
    input().run(frame, [&] {
      std::size_t group = 0;
      if (!keys_.empty()) {
        const KeyRow row = evaluate_keys(frame);
        const KeyTable::Entry entry = table.add(row);
        if (entry.is_new) groups.add(row);
        group = entry.number;
      }
      for (AggregateColumn& column : groups.columns) column.add_tuple(group, frame);
      return Flow::more;
    });
    return groups;
  }

  KeyRow evaluate_keys(Frame& frame) const {
    if (rules_ == ir::KeyRules::terms) return evaluate_terms(keys_, frame);
    KeyRow row;
    for (const EvaluatorPtr& key : keys_) {
      const Sequence value = key->evaluate(frame);
      row.push_back(located(key->span(),
                            [&] { return atomize_item(single_value(value, "a grouping key")); }));
    }
    return row;
  }

  ir::KeyRules rules_;
  Evaluators keys_;
  std::vector<OptionalSlot> key_slots_;
  std::vector<const Collation*> collations_;
  std::vector<Aggregate> aggregates_;
};

}  // namespace

StagePtr build_stage(const ir::Distinct& distinct, Builder& builder) {
  return std::make_unique<Deduplication>(builder.build(distinct.keys));
}

StagePtr build_stage(const ir::Group& group, Builder& builder) {
  return std::make_unique<Grouping>(group, builder);
}

}  // namespace xsparql::execution
