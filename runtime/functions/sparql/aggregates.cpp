#include "runtime/functions/accumulators.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/functions/sparql/term_order.hpp"
#include "runtime/model/arithmetic.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/decimal.hpp"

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

// A sum of integers and decimals that have few digits, as most do. It takes them by their spelling.
class ShortSum {
 public:
  // Returns false, having added nothing, if the operand is anything else.
  bool add(const Operand& operand) {
    const Type type = operand.type();
    if (!is_term(operand.item().type()) || (type != Type::integer && type != Type::decimal))
      return false;
    std::string_view text = operand.text();
    const bool is_negative = text.starts_with('-');
    text.remove_prefix(is_negative ? 1 : 0);
    std::int64_t units = 0;
    if (take_digits(text, units) == 0) return false;
    if (type == Type::decimal && text.starts_with('.'))
      text.remove_prefix(1);
    else if (!text.empty())
      return false;
    const std::size_t fraction = take_digits(text, units);
    if (!text.empty()) return false;
    total_ += Int128{is_negative ? -units : units} * scales[fraction];
    if (type_ != Type::decimal) type_ = type;
    return true;
  }

  // Moves all that it has into a number.
  void move_into(Item& total) {
    if (type_ == Type::none) return;
    const Item own = Decimal::from_wide(total_, places).item(type_);
    total = try_calculate(total, Arithmetic::add, own);
    *this = {};
  }

 private:
  // On either side of the point.
  static constexpr std::uint32_t places = 9;
  static constexpr std::array<std::int64_t, places + 1> scales{
      1'000'000'000, 100'000'000, 10'000'000, 1'000'000, 100'000, 10'000, 1000, 100, 10, 1};

  static std::size_t take_digits(std::string_view& text, std::int64_t& number) {
    std::size_t count = 0;
    for (; count < std::min<std::size_t>(text.size(), places) && text[count] >= '0' &&
           text[count] <= '9';
         ++count) {
      number = (number * 10) + (text[count] - '0');
    }
    text.remove_prefix(count);
    return count;
  }

  Int128 total_ = 0;  // In billionths.
  Type type_ = Type::none;
};

// Anything but a number makes the whole sum an error.
class Sum : public Accumulator {
 public:
  void add(const Sequence& value) override {
    if (total_.is_absent()) return;
    const Operand operand(value.first());
    // Floating-point numbers must be added in their order.
    if (!is_floating(total_.type()) && short_.add(operand)) return;
    short_.move_into(total_);
    const Item number = operand.number();
    total_ = number.is_absent() ? number : try_calculate(total_, Arithmetic::add, number);
  }
  Sequence result() override {
    short_.move_into(total_);
    return total_;
  }

 private:
  Item total_ = Item::integer(0);
  ShortSum short_;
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

}  // namespace

void add_aggregates(FunctionLibrary& library) {
  library.add(AggregateFunction{"count", accumulate_with<Count>});
  library.add(AggregateFunction{"sum", accumulate_with<Sum>});
  library.add(AggregateFunction{"avg", accumulate_with<Average>});
  library.add(AggregateFunction{"min", accumulate_with<First<Direction::ascending>>});
  library.add(AggregateFunction{"max", accumulate_with<First<Direction::descending>>});
  library.add(AggregateFunction{"sample", accumulate_with<Sample>});
  library.add(AggregateFunction{"group_concat", accumulate_with<GroupConcat>});
}

}  // namespace xsparql::sparql
