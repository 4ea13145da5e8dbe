#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/functions/sparql/term_order.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/try_calculate.hpp"

// The set functions, section 18.5.1 of SPARQL 1.1.
namespace xsparql::sparql {
namespace {

class Count final : public Accumulator {
 public:
  void add(const Sequence& value) override { count_ += value.empty() ? 0 : 1; }
  Sequence result() override { return Item::integer(count_); }

 private:
  std::int64_t count_ = 0;
};

// Anything but a number makes the whole sum an error.
class Sum : public Accumulator {
 public:
  void add(const Sequence& value) override {
    if (total_.is_absent()) return;
    const Item number = Operand(value.first()).number();
    total_ = number.is_absent() ? number : try_calculate(total_, Arithmetic::add, number);
  }
  Sequence result() override { return total_; }

 private:
  Item total_ = Item::integer(0);
};

class Average final : public Sum {
 public:
  void add(const Sequence& value) override {
    Sum::add(value);
    ++count_;
  }
  Sequence result() override {
    Sequence total = Sum::result();
    if (total.empty() || count_ == 0) return total;
    Item mean = try_calculate(total.first(), Arithmetic::divide, Item::integer(count_));
    if (mean.type() != Type::decimal) return mean;
    // The W3C's results spell a whole mean with a point.
    const std::string digits = string_of(mean);
    if (digits.find('.') != std::string::npos) return mean;
    return literal_item(Item::string(digits + ".0"), Type::decimal);
  }

 private:
  std::int64_t count_ = 0;
};

// The value that ORDER BY would put first. An error sorts lowest, so it is the minimum of its group
// but does not disturb the maximum.
template <Direction Order>
class First final : public Accumulator {
 public:
  void add(const Sequence& value) override {
    TermOrderKey key(value.first());
    if (key_ && (Order == Direction::ascending ? key >= *key_ : key <= *key_)) return;
    key_ = std::move(key);
    first_ = value;
  }
  Sequence result() override { return first_; }

 private:
  std::optional<TermOrderKey> key_;
  Sequence first_;
};

class Sample final : public Accumulator {
 public:
  void add(const Sequence& value) override {
    if (sample_.empty()) sample_ = value;
  }
  Sequence result() override { return sample_; }

 private:
  Sequence sample_;
};

// Joins what STR gives for each value.
class GroupConcat final : public Accumulator {
 public:
  explicit GroupConcat(std::string_view separator) : separator_(separator) {}

  void add(const Sequence& value) override {
    const Operand operand(value.first());
    if (!operand.is_literal() && !operand.is_iri()) has_failed_ = true;
    if (has_failed_) return;
    if (std::exchange(has_values_, true)) text_ += separator_;
    append_string(text_, operand.item());
  }
  Sequence result() override { return has_failed_ ? Item() : Item::string(text_); }

 private:
  std::string_view separator_;
  std::string text_;
  bool has_values_ = false;
  bool has_failed_ = false;
};

template <class Aggregate>
std::unique_ptr<Accumulator> start([[maybe_unused]] std::string_view separator) {
  if constexpr (std::is_same_v<Aggregate, GroupConcat>) {
    return std::make_unique<Aggregate>(separator);
  } else {
    return std::make_unique<Aggregate>();
  }
}

}  // namespace

void add_aggregates(FunctionLibrary& library) {
  library.add(AggregateFunction{"count", start<Count>});
  library.add(AggregateFunction{"sum", start<Sum>});
  library.add(AggregateFunction{"avg", start<Average>});
  library.add(AggregateFunction{"min", start<First<Direction::ascending>>});
  library.add(AggregateFunction{"max", start<First<Direction::descending>>});
  library.add(AggregateFunction{"sample", start<Sample>});
  library.add(AggregateFunction{"group_concat", start<GroupConcat>});
}

}  // namespace xsparql::sparql
