#include "runtime/execution/operand.hpp"
#include "runtime/execution/operators/key_table.hpp"
#include "runtime/functions/sequences/folds.hpp"
#include "runtime/model/atomize.hpp"

namespace xsparql::execution {
namespace {

using KeyRow = absl::InlinedVector<Item, 4>;

using Operands = std::vector<Operand>;

KeyRow evaluate_terms(const Operands& keys, Frame& frame) {
  KeyRow row;
  for (const Operand& key : keys) row.push_back(key.evaluate(frame)->first());
  return row;
}

class Deduplication final : public Stage {
 public:
  explicit Deduplication(Operands keys) : keys_(std::move(keys)) {}

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    KeyTable seen = KeyTable::of_terms(keys_.size());
    return input().run(frame, [&] {
      return seen.add(evaluate_terms(keys_, frame)).is_new ? consume() : Flow::more;
    });
  }

  Operands keys_;
};

struct Aggregate {
  const ir::Group::Aggregate* source;
  Slot slot;
  Operand value;
  Operands distinct;
  // XQuery's aggregates stand where their results are read, and so do their errors.
  bool defers_errors;
};

// One aggregate's state for all the groups.
class AggregateColumn {
 public:
  explicit AggregateColumn(const Aggregate& aggregate)
      : aggregate_(&aggregate), seen_(KeyTable::of_terms(aggregate.distinct.size())) {
    if (const AggregateFunction* function = aggregate.source->function)
      accumulators_ = function->start(aggregate.source->separator);
  }

  void add_group() {
    if (accumulators_) return accumulators_->add_group();
    collected_.emplace_back();
  }
  void add_tuple(std::size_t group, Frame& frame) {
    const Operands& distinct = aggregate_->distinct;
    if (!distinct.empty() && !seen_.add(evaluate_terms(distinct, frame), group).is_new) return;
    const Operand& value = aggregate_->value;
    if (!accumulators_) return collected_[group].append(*value.evaluate(frame));
    fold(group, [&](Accumulator& accumulator) { accumulator.add(*value.evaluate(frame)); });
  }
  void bind(std::size_t group, Frame& frame) {
    Sequence& result = frame[aggregate_->slot];
    if (!accumulators_) {
      result = std::move(collected_[group]);
      return;
    }
    fold(group, [&](Accumulator& accumulator) { result = accumulator.result(); });
    if (has_failed(group)) result = failed_fold(failures_[group]);
  }

 private:
  bool has_failed(std::size_t group) const {
    return !failures_.empty() && failures_.contains(group);
  }

  template <class Step>
  void fold(std::size_t group, Step step) {
    Accumulator& accumulator = accumulators_->of(group);
    if (!aggregate_->defers_errors) return step(accumulator);
    if (has_failed(group)) return;
    if (std::exception_ptr error = attempt([&] { step(accumulator); }))
      failures_[group] = std::move(error);
  }

  const Aggregate* aggregate_;
  KeyTable seen_;
  std::unique_ptr<Accumulators> accumulators_;  // Null if the values are only collected.
  std::vector<Sequence> collected_;
  absl::flat_hash_map<std::size_t, std::exception_ptr> failures_;
};

class Grouping final : public Stage {
 public:
  Grouping(const ir::Group& group, Builder& builder) : rules_(group.rules) {
    for (const ir::Group::Aggregate& aggregate : group.aggregates) {
      if (!builder.is_read(aggregate.variable)) continue;
      aggregates_.push_back(
          {&aggregate, builder.slot(aggregate.variable), Operand(aggregate.value, builder),
           operands_of(aggregate.distinct, builder), group.rules == ir::KeyRules::values});
    }
    for (const ir::Group::Key& key : group.keys) {
      key_slots_.push_back(builder.slot_if_read(key.variable));
      keys_.emplace_back(key.value, builder);
      key_spans_.push_back(key.value.span());
      collations_.push_back(key.collation);
    }
  }

 private:
  struct Groups {
    std::size_t count = 0;
    std::deque<Item> keys;
    std::vector<AggregateColumn> columns;

    void add(std::span<const Item> row) {
      ++count;
      for (const Item& key : row) keys.push_back(key);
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
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      const Lent value = keys_[i].evaluate(frame);
      row.push_back(located(key_spans_[i],
                            [&] { return atomize_item(single_value(*value, "a grouping key")); }));
    }
    return row;
  }

  ir::KeyRules rules_;
  Operands keys_;
  std::vector<SourceSpan> key_spans_;
  std::vector<OptionalSlot> key_slots_;
  std::vector<const Collation*> collations_;
  std::vector<Aggregate> aggregates_;
};

}  // namespace

StagePtr build_stage(const ir::Distinct& distinct, Builder& builder) {
  return std::make_unique<Deduplication>(operands_of(distinct.keys, builder));
}

StagePtr build_stage(const ir::Group& group, Builder& builder) {
  return std::make_unique<Grouping>(group, builder);
}

}  // namespace xsparql::execution
