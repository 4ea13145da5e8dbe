#include "runtime/functions/numbers/running_extreme.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"

namespace xsparql {

bool RunningExtreme::improves(const Item& value) const {
  const Item& rival = best_.is_absent() ? value : best_;
  std::partial_ordering order = order_values(value, rival, collation_);
  if (order == std::partial_ordering::unordered) {
    if (best_.is_absent()) throw Error("FORG0006", "{} has no order", describe(value));
    throw Error("FORG0006", "cannot compare {} with {}", describe(value), describe(rival));
  }
  if (best_.is_absent() || is_nan(value)) return true;
  if (is_nan(best_)) return false;
  // Two that are equal as floats may differ once a double among the values promotes them.
  if (std::is_eq(order) && (value.type() == Type::xs_float || best_.type() == Type::xs_float)) {
    order = to_double(value) <=> to_double(best_);
  }
  return wanted_ == Extreme::least ? std::is_lt(order) : std::is_gt(order);
}

void RunningExtreme::add(const Item& value) {
  const Type type = value.type();
  if (type == Type::untyped_atomic) return add(cast(value, Type::xs_double));
  if (improves(value)) best_ = value;
  if (is_string(type)) promotion_ = Type::string;
  if (is_floating(type) && promotion_ != Type::xs_double) promotion_ = type;
}

Item RunningExtreme::result() const {
  return promotion_ == Type::none || is_string(best_.type()) ? best_ : cast(best_, promotion_);
}

}  // namespace xsparql
