#include <algorithm>
#include <numeric>

#include "runtime/execution/builder.hpp"
#include "runtime/execution/operators/external_sort.hpp"
#include "runtime/execution/operators/sort_keys.hpp"
#include "runtime/execution/operators/value_codec.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql::execution {
namespace {

// The keys of some tuples, row after row.
template <class Order>
class SortKeyTable {
 public:
  SortKeyTable(const ir::Sort& sort, const Context& context)
      : sort_(sort), context_(context), orders_(sort.keys.begin(), sort.keys.end()) {}

  std::size_t width() const { return orders_.size(); }
  std::size_t row_bytes() const { return width() * sizeof(typename Order::Key); }
  Item take(std::size_t column, const Sequence& value) const { return orders_[column].take(value); }

  void survey(std::size_t column, const Item& value) {
    if constexpr (!Order::is_fixed) orders_[column].read(value);
  }
  void settle() const {
    for (const Order& order : orders_) order.settle();
  }

  // From all the values that there are.
  void fill(std::span<const Item> values) {
    keys_.clear();
    keys_.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      context_.check_interrupt();
      keys_.push_back(orders_[i % width()].read(values[i]));
    }
    settle();
    for (std::size_t i = 0; i < values.size(); ++i)
      orders_[i % width()].finish(keys_[i], values[i]);
  }

  // Once the order is settled, rows can also be set one by one.
  void resize(std::size_t rows) { keys_ = Keys(rows * width()); }
  void set(std::size_t row, std::size_t column, const Item& value) {
    auto& key = keys_[row * width() + column] = orders_[column].read(value);
    orders_[column].finish(key, value);
  }

  // A row that so many others precede that no tuple after it is wanted.
  void set_cutoff(std::size_t row) {
    cutoff_.assign(&keys_[row * width()], &keys_[row * width()] + width());
  }
  // Of a new tuple. It reads no more of the values than it takes to tell.
  bool is_cut_off(std::span<const Item> values) {
    for (std::size_t i = 0; i < cutoff_.size(); ++i) {
      const std::weak_ordering order = orders_[i].compare(orders_[i].read(values[i]), cutoff_[i]);
      if (order != 0) return (order > 0) == (sort_.keys[i].direction == Direction::ascending);
    }
    return !cutoff_.empty();
  }

  bool operator()(std::size_t a, std::size_t b) const {
    context_.check_interrupt();
    const std::size_t columns = width();
    for (std::size_t i = 0; i < columns; ++i) {
      const std::weak_ordering order =
          orders_[i].compare(keys_[a * columns + i], keys_[b * columns + i]);
      if (order != 0) return (order < 0) == (sort_.keys[i].direction == Direction::ascending);
    }
    return a < b;
  }

 private:
  using Keys = std::vector<typename Order::Key>;

  const ir::Sort& sort_;
  const Context& context_;
  std::vector<Order> orders_;
  Keys keys_;
  Keys cutoff_;  // Empty unless there is a limit, and the order is fixed.
};

// The tuples that did not fit in memory. A record is the values of the keys, and then the tuple.
// They are not sorted as they come, since how keys compare may depend on the last of them.
template <class Order>
class SpilledTuples final : RecordKeys {
 public:
  SpilledTuples(SortKeyTable<Order>& keys, std::span<const Slot> slots)
      : keys_(keys), slots_(slots) {}

  // Empties both. The frame's own tuple is the last of them, and so stays as it is.
  void take(std::vector<Item>& values, TupleBuffer& tuples, Frame& frame) {
    std::string record;
    for (std::size_t row = 0; row < tuples.size(); ++row) {
      record.clear();
      for (std::size_t i = 0; i < keys_.width(); ++i) {
        const Item& value = values[row * keys_.width() + i];
        keys_.survey(i, value);
        codec_.write(value, record);
      }
      tuples.restore(row, frame);
      for (const Slot slot : slots_) codec_.write(frame[slot], record);
      file_.append_record(record);
    }
    values = std::vector<Item>();
    tuples.keep({});
    codec_.end_batch();
  }

  Flow give(std::uint64_t room, Frame& frame, TupleConsumer consume) {
    keys_.settle();
    return sort_records(file_, *this, room, [&](std::string_view record) {
      frame.context.check_interrupt();
      for (std::size_t i = 0; i < keys_.width(); ++i) codec_.read(record);
      for (const Slot slot : slots_) frame[slot] = codec_.read(record);
      return consume();
    });
  }

 private:
  void resize(std::size_t places) override { keys_.resize(places); }
  void load(std::size_t place, std::string_view record) override {
    for (std::size_t i = 0; i < keys_.width(); ++i)
      keys_.set(place, i, codec_.read(record).first());
  }
  bool precedes(std::size_t a, std::size_t b) const override { return keys_(a, b); }
  std::size_t bytes_for_each_place() const override { return keys_.row_bytes(); }

  SortKeyTable<Order>& keys_;
  std::span<const Slot> slots_;
  SpillFile file_;
  ValueCodec codec_;
};

// One execution of a sort.
template <class Order>
class Sorter {
 public:
  Sorter(const ir::Sort& sort, std::span<const Slot> slots, Frame& frame)
      : sort_(sort), slots_(slots), frame_(frame), keys_(sort, frame.context), tuples_(slots) {}

  void add(const Evaluators& keys) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      values_.push_back(keys_.take(i, keys[i]->evaluate(frame_)));
    }
    if (keys_.is_cut_off(std::span(values_).last(keys.size()))) {
      values_.resize(values_.size() - keys.size());
      return;
    }
    tuples_.save(frame_);
    // A vector that doubles asks for twice its size, and sorting needs keys and two indexes.
    const std::size_t held = (slots_.size() + keys.size()) * sizeof(Item);
    const std::size_t to_come = 2 * held + keys_.row_bytes() + 2 * sizeof(std::size_t);
    if (gauge_.is_time_to_spill(tuples_.size() * to_come)) {
      spill();
    } else if constexpr (Order::is_fixed) {
      drop_unwanted();
    }
  }

  Flow give(TupleConsumer consume) {
    if (spilled_) {
      spill();
      return spilled_->give(gauge_.room(), frame_, consume);
    }
    keys_.fill(std::exchange(values_, {}));
    std::vector<std::size_t> rows = all_rows();
    // A merge sort stays in bounds even if mixed numeric types make the order intransitive.
    std::stable_sort(rows.begin(), rows.end(), std::cref(keys_));
    keys_.resize(0);
    for (const std::size_t row : rows) {
      frame_.context.check_interrupt();
      tuples_.restore(row, frame_);
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

 private:
  void spill() {
    if (!spilled_) spilled_ = std::make_unique<SpilledTuples<Order>>(keys_, slots_);
    spilled_->take(values_, tuples_, frame_);
    gauge_.restart();
  }

  // With a limit, what is held stays in proportion to it.
  void drop_unwanted() {
    constexpr std::size_t slack = 1024;
    const std::size_t count = tuples_.size();
    if (!sort_.limit || count < slack || (count - slack) / 2 < *sort_.limit) return;
    keys_.fill(values_);
    std::vector<std::size_t> rows = all_rows();
    const auto wanted = rows.begin() + static_cast<std::ptrdiff_t>(*sort_.limit);
    std::nth_element(rows.begin(), wanted, rows.end(), std::cref(keys_));
    keys_.set_cutoff(*wanted);
    keys_.resize(0);
    rows.erase(wanted, rows.end());
    std::sort(rows.begin(), rows.end());
    tuples_.keep(rows);
    std::size_t kept = 0;
    for (const std::size_t row : rows) {
      for (std::size_t i = 0; i < keys_.width(); ++i) {
        values_[kept++] = std::move(values_[row * keys_.width() + i]);
      }
    }
    values_.resize(kept);
  }

  std::vector<std::size_t> all_rows() const {
    std::vector<std::size_t> rows(tuples_.size());
    std::iota(rows.begin(), rows.end(), 0);
    return rows;
  }

  const ir::Sort& sort_;
  std::span<const Slot> slots_;
  Frame& frame_;
  SortKeyTable<Order> keys_;
  std::vector<Item> values_;  // Of the keys, row after row.
  TupleBuffer tuples_;
  MemoryGauge gauge_;
  std::unique_ptr<SpilledTuples<Order>> spilled_;
};

template <class Order>
class Sorting final : public Stage {
 public:
  Sorting(const ir::Sort& sort, Builder& builder)
      : sort_(sort), carried_(builder.live_slots(builder.upstream())) {
    for (const ir::Sort::Key& key : sort.keys) keys_.push_back(builder.build(key.value));
  }

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    Sorter<Order> sorter(sort_, carried_, frame);
    input().run(frame, [&] {
      sorter.add(keys_);
      return Flow::more;
    });
    return sorter.give(consume);
  }

  const ir::Sort& sort_;
  std::vector<Slot> carried_;
  Evaluators keys_;
};

}  // namespace

StagePtr build_stage(const ir::Sort& sort, Builder& builder) {
  if (sort.rules == ir::KeyRules::terms) return std::make_unique<Sorting<TermOrder>>(sort, builder);
  return std::make_unique<Sorting<ValueOrder>>(sort, builder);
}

}  // namespace xsparql::execution
