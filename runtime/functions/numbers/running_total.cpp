#include "runtime/functions/numbers/running_total.hpp"

#include "runtime/model/arithmetic.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

void require_summable(const Item& sum, const Item& value) {
  const Type type = value.type();
  if (!is_numeric(type) && (!is_duration(type) || type == Type::duration)) {
    throw Error("FORG0006", "cannot add up {}", describe(value))
        .hint(is_string(type) ? "convert it with xs:decimal() or number()"
                              : "only numbers, xs:dayTimeDuration and xs:yearMonthDuration add up");
  }
  if (!sum.is_absent() && sum.type() != type && !(is_numeric(sum.type()) && is_numeric(type))) {
    throw Error("FORG0006", "cannot add {} to a total of {}", describe(value), describe(sum));
  }
}

bool is_small_integer_item(const Item& item) {
  return item.type() == Type::integer && !item.has_object();
}

}  // namespace

void RunningTotal::add(const Item& value) {
  if (value.type() == Type::untyped_atomic) return add(cast(value, Type::xs_double));
  std::int64_t whole = 0;
  if (sum_.type() == Type::xs_double && value.type() == Type::xs_double) {
    sum_ = Item::floating(sum_.as_double() + value.as_double());
  } else if (is_small_integer_item(sum_) && is_small_integer_item(value) &&
             !__builtin_add_overflow(sum_.word(), value.word(), &whole)) {
    sum_ = Item::integer(whole);
  } else {
    require_summable(sum_, value);
    sum_ = sum_.is_absent() ? value : calculate(sum_, Arithmetic::add, value);
  }
  ++count_;
}

Item RunningTotal::average() const {
  return count_ == 0 ? Item() : calculate(sum_, Arithmetic::divide, Item::integer(count_));
}

}  // namespace xsparql
