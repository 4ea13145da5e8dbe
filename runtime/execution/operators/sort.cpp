#include <algorithm>
#include <numeric>

#include "runtime/execution/builder.hpp"
#include "runtime/functions/sparql/term_order.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::execution {
namespace {

// The values of one key of XQuery's `order by`, for all the tuples.
class ValueSortColumn {
 public:
  explicit ValueSortColumn(const ir::Sort::Key& key) : key_(&key) {}

  void add(const Sequence& value) {
    values_.push_back(
        located(key_->value.span(), [&] { return single_value(value, "a sort key"); }));
  }

  // Terms sort by their typed values or, if those have no common order, by their text.
  void prepare() {
    std::vector<Item> typed(values_.size());
    std::transform(values_.begin(), values_.end(), typed.begin(), atomize_item);
    if (find_misfit(typed)) {
      for (std::size_t i = 0; i < typed.size(); ++i) {
        if (is_term(values_[i].type())) typed[i] = string_item(values_[i]);
      }
    }
    if (const auto misfit = find_misfit(typed)) {
      throw Error("XPTY0004", "cannot sort {} together with {}", describe(*misfit->first),
                  describe(*misfit->second))
          .at(key_->value.span());
    }
    values_ = std::move(typed);
    if (key_->collation == nullptr) return;
    for (Item& value : values_) {
      if (is_textual(value.type())) value = Item::string(key_->collation->key(value.text()));
    }
  }

  std::weak_ordering compare(std::size_t a, std::size_t b) const {
    const Item& left = values_[a];
    const Item& right = values_[b];
    if (is_textual(left.type()) && is_textual(right.type())) return left.text() <=> right.text();
    if (const int x = rank(left), y = rank(right); x != 0 || y != 0) {
      return key_->empty_greatest ? x <=> y : y <=> x;
    }
    const std::partial_ordering order = order_values(left, right, nullptr);
    if (order == 0) return std::weak_ordering::equivalent;
    return order < 0 ? std::weak_ordering::less : std::weak_ordering::greater;
  }

 private:
  // The empty sequence lies at one end, and NaN next to it.
  static int rank(const Item& value) {
    if (value.is_absent()) return 2;
    return is_nan(value) ? 1 : 0;
  }

  static std::optional<std::pair<const Item*, const Item*>> find_misfit(
      std::span<const Item> values) {
    const Item* first = nullptr;
    for (const Item& value : values) {
      if (value.is_absent()) continue;
      if (first == nullptr) {
        first = &value;
      } else if (order_values(*first, value, nullptr) == std::partial_ordering::unordered) {
        return std::pair(first, &value);
      }
    }
    return std::nullopt;
  }

  const ir::Sort::Key* key_;
  std::vector<Item> values_;
};

// The same for SPARQL's ORDER BY, which orders any two terms.
class TermSortColumn {
 public:
  explicit TermSortColumn(const ir::Sort::Key&) {}

  void add(const Sequence& value) { keys_.emplace_back(value.first()); }
  void prepare() {}
  std::weak_ordering compare(std::size_t a, std::size_t b) const { return keys_[a] <=> keys_[b]; }

  void keep(std::span<const std::size_t> rows) {
    std::vector<TermOrderKey> kept;
    kept.reserve(rows.size());
    for (const std::size_t row : rows) kept.push_back(std::move(keys_[row]));
    keys_ = std::move(kept);
  }

 private:
  std::vector<TermOrderKey> keys_;
};

template <class Column>
class Sorting final : public Stage {
 public:
  Sorting(const ir::Sort& sort, Builder& builder)
      : sort_(sort), carried_(builder.live_slots(builder.upstream())) {
    for (const ir::Sort::Key& key : sort.keys) keys_.push_back(builder.build(key.value));
  }

 private:
  Flow produce(Frame& frame, TupleConsumer consume) const override {
    TupleBuffer tuples(carried_);
    std::vector<Column> columns(sort_.keys.begin(), sort_.keys.end());
    input().run(frame, [&] {
      for (std::size_t i = 0; i < keys_.size(); ++i) columns[i].add(keys_[i]->evaluate(frame));
      tuples.save(frame);
      if constexpr (std::is_same_v<Column, TermSortColumn>) drop_unwanted(tuples, columns);
      return Flow::more;
    });
    for (Column& column : columns) column.prepare();
    for (const std::size_t row : sorted_rows(tuples.size(), columns)) {
      frame.context.check_interrupt();
      tuples.restore(row, frame);
      if (consume() == Flow::stop) return Flow::stop;
    }
    return Flow::more;
  }

  // With a limit, what is held stays in proportion to it.
  void drop_unwanted(TupleBuffer& tuples, std::vector<Column>& columns) const {
    constexpr std::size_t slack = 1024;
    if (!sort_.limit || tuples.size() < slack || (tuples.size() - slack) / 2 < *sort_.limit) return;
    std::vector<std::size_t> rows = all_rows(tuples.size());
    const auto wanted = rows.begin() + static_cast<std::ptrdiff_t>(*sort_.limit);
    std::nth_element(rows.begin(), wanted, rows.end(), row_order(columns));
    rows.erase(wanted, rows.end());
    std::sort(rows.begin(), rows.end());
    tuples.keep(rows);
    for (Column& column : columns) column.keep(rows);
  }

  std::vector<std::size_t> sorted_rows(std::size_t count,
                                       const std::vector<Column>& columns) const {
    std::vector<std::size_t> rows = all_rows(count);
    // A merge sort stays in bounds even if mixed numeric types make the order intransitive.
    std::stable_sort(rows.begin(), rows.end(), row_order(columns));
    return rows;
  }

  static std::vector<std::size_t> all_rows(std::size_t count) {
    std::vector<std::size_t> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    return rows;
  }

  auto row_order(const std::vector<Column>& columns) const {
    return [&](std::size_t a, std::size_t b) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        const std::weak_ordering order = columns[i].compare(a, b);
        if (order != 0) return (order < 0) == (sort_.keys[i].direction == Direction::ascending);
      }
      return a < b;
    };
  }

  const ir::Sort& sort_;
  std::vector<Slot> carried_;
  Evaluators keys_;
};

}  // namespace

StagePtr build_stage(const ir::Sort& sort, Builder& builder) {
  if (sort.rules == ir::KeyRules::terms)
    return std::make_unique<Sorting<TermSortColumn>>(sort, builder);
  return std::make_unique<Sorting<ValueSortColumn>>(sort, builder);
}

}  // namespace xsparql::execution
