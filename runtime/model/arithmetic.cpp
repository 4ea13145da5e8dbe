#include "runtime/model/arithmetic.hpp"

#include <cmath>

#include "runtime/model/atomize.hpp"
#include "runtime/model/calendar.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/floating.hpp"
#include "runtime/model/promotion.hpp"
#include "runtime/model/value_errors.hpp"

namespace xsparql {
namespace {

// A double has digits enough that rounding its result gives what float arithmetic would.
Checked<Item> calculate_floating(double left, Arithmetic operation, double right, Type type) {
  const auto result = [type](double value) { return Item::floating(narrow_to(type, value), type); };
  switch (operation) {
    case Arithmetic::add: return result(left + right);
    case Arithmetic::subtract: return result(left - right);
    case Arithmetic::multiply: return result(left * right);
    case Arithmetic::divide: return result(left / right);
    case Arithmetic::modulo: return result(std::fmod(left, right));
    case Arithmetic::integer_divide: break;
  }
  if (right == 0) return ValueFault::division_by_zero;
  const double quotient = std::trunc(narrow_to(type, left / right));
  if (!std::isfinite(quotient)) return ValueFault::not_finite;
  return Decimal::exactly(quotient).item(Type::integer);
}

Checked<Item> calculate_exact(const Decimal& left, Arithmetic operation, const Decimal& right,
                              Type type) {
  if (operation >= Arithmetic::divide && right.sign() == 0) return ValueFault::division_by_zero;
  switch (operation) {
    case Arithmetic::add: return (left + right).item(type);
    case Arithmetic::subtract: return (left - right).item(type);
    case Arithmetic::multiply: return (left * right).item(type);
    case Arithmetic::divide: return (left / right).item();
    case Arithmetic::modulo: return (left % right).item(type);
    case Arithmetic::integer_divide: break;
  }
  return left.divided(right, Rounding::toward_zero).item(Type::integer);
}

Checked<Item> calculate_numbers(const Item& left, Arithmetic operation, const Item& right) {
  const Type type = promoted_type(left.type(), right.type());
  if (is_floating(type)) {
    return calculate_floating(promote_to(type, left), operation, promote_to(type, right), type);
  }
  return calculate_exact(Decimal::of(left), operation, Decimal::of(right), type);
}

// xs:duration itself has no arithmetic, as a month has no fixed length.
constexpr bool is_measured_duration(Type type) {
  return is_duration(type) && type != Type::duration;
}

// In months or in seconds.
Decimal duration_length(const Item& duration) {
  const Duration value = Duration::of(duration);
  return duration.type() == Type::year_month_duration ? Decimal(value.months()) : value.seconds();
}

Checked<Item> duration_result(const Checked<Duration>& value, Type type) {
  if (!value) return value.fault();
  return value->item(type);
}

Checked<Item> duration_of_length(const Decimal& length, Type type) {
  if (type == Type::day_time_duration) return duration_result(Duration::from_seconds(length), type);
  const auto months = length.rounded(Rounding::half_ceiling).to_int64();
  if (!months) return ValueFault::duration_range;
  return duration_result(Duration::make(*months, 0), type);
}

Checked<Item> scale_duration(const Item& duration, Arithmetic operation, const Item& number) {
  const bool multiplies = operation == Arithmetic::multiply;
  if (!multiplies && operation != Arithmetic::divide) return ValueFault::type;
  const bool is_inexact = is_floating(number.type());
  if (is_inexact && !std::isfinite(number.as_double())) {
    if (std::isnan(number.as_double())) return ValueFault::not_a_number;
    if (multiplies) return ValueFault::duration_range;
    return Duration().item(duration.type());
  }
  // The shortest digits, so that a tenth of a second is 0.1 s exactly.
  const Decimal factor =
      is_inexact ? Decimal::shortest(number.as_double(), number.type()) : Decimal::of(number);
  if (!multiplies && factor.sign() == 0) return ValueFault::duration_range;
  const Decimal length = duration_length(duration);
  return duration_of_length(multiplies ? length * factor : length / factor, duration.type());
}

Checked<Item> calculate_durations(const Item& left, Arithmetic operation, const Item& right) {
  if (operation == Arithmetic::divide) {
    return calculate_exact(duration_length(left), operation, duration_length(right), Type::decimal);
  }
  if (operation != Arithmetic::add && operation != Arithmetic::subtract) return ValueFault::type;
  const Duration a = Duration::of(left);
  const Duration b = operation == Arithmetic::add ? Duration::of(right) : -Duration::of(right);
  return duration_result(
      Duration::make(Int128{a.months()} + b.months(), a.nanoseconds() + b.nanoseconds()),
      left.type());
}

constexpr bool is_date_or_time(Type type) { return is_among(type, Type::date_time, Type::time); }

Checked<Item> calculate_calendar(const Item& left, Arithmetic operation, const Item& right) {
  const Calendar start = Calendar::of(left);
  const bool subtracts = operation == Arithmetic::subtract;
  if (subtracts && is_date_or_time(right.type()) &&
      primitive_type(left.type()) == primitive_type(right.type())) {
    return duration_result(Duration::make(0, start.instant() - Calendar::of(right).instant()),
                           Type::day_time_duration);
  }
  if ((!subtracts && operation != Arithmetic::add) || !is_measured_duration(right.type()) ||
      (left.type() == Type::time && right.type() == Type::year_month_duration)) {
    return ValueFault::type;
  }
  const Duration step = Duration::of(right);
  return checked_item(start.plus(subtracts ? -step : step));
}

Checked<Item> calculate_typed(const Item& left, Arithmetic operation, const Item& right) {
  const Type a = left.type();
  const Type b = right.type();
  if (is_numeric(a) && is_numeric(b)) return calculate_numbers(left, operation, right);
  if (is_date_or_time(a)) return calculate_calendar(left, operation, right);
  if (is_measured_duration(a)) {
    if (a == b) return calculate_durations(left, operation, right);
    if (is_numeric(b)) return scale_duration(left, operation, right);
    if (is_date_or_time(b) && operation == Arithmetic::add) {
      return calculate_calendar(right, operation, left);
    }
  }
  if (is_numeric(a) && is_measured_duration(b) && operation == Arithmetic::multiply) {
    return scale_duration(right, operation, left);
  }
  return ValueFault::type;
}

Item signed_operand(const Item& operand, char sign) {
  if (operand.type() == Type::untyped_atomic) return cast(operand, Type::xs_double);
  if (!is_numeric(operand.type())) {
    throw Error("XPTY0004", "unary `{}` needs a number, but has {}", sign, describe(operand));
  }
  return operand.as_type(promoted_type(operand.type(), Type::integer));
}

}  // namespace

Item calculate(const Item& left, Arithmetic operation, const Item& right) {
  if (left.type() == Type::untyped_atomic) {
    return calculate(cast(left, Type::xs_double), operation, right);
  }
  if (right.type() == Type::untyped_atomic) {
    return calculate(left, operation, cast(right, Type::xs_double));
  }
  Checked<Item> result = calculate_typed(left, operation, right);
  if (!result) throw arithmetic_error(result.fault(), left, operation, right);
  return *std::move(result);
}

Item try_calculate(const Item& left, Arithmetic operation, const Item& right) {
  if (left.type() == Type::untyped_atomic) {
    return try_calculate(try_cast(left, Type::xs_double), operation, right);
  }
  if (right.type() == Type::untyped_atomic) {
    return try_calculate(left, operation, try_cast(right, Type::xs_double));
  }
  return *calculate_typed(left, operation, right);
}

Item unary_minus(const Item& operand) {
  const Item number = signed_operand(operand, '-');
  if (is_floating(number.type())) return Item::floating(-number.as_double(), number.type());
  return (-Decimal::of(number)).item(number.type());
}

Item unary_plus(const Item& operand) { return signed_operand(operand, '+'); }

}  // namespace xsparql
