#include <limits>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/numbers/rounding.hpp"
#include "runtime/functions/numbers/running_extreme.hpp"
#include "runtime/functions/numbers/running_total.hpp"
#include "runtime/functions/strings/collation_argument.hpp"

namespace xsparql {
namespace {

std::optional<Number> fn_abs(const std::optional<Number>& number) {
  if (!number) return std::nullopt;
  return absolute_number(*number);
}

template <Rounding Mode>
std::optional<Number> rounded_to_places(const std::optional<Number>& number,
                                        Trailing<std::int64_t> places) {
  if (!number) return std::nullopt;
  return round_number(*number, Mode, places.value_or(0));
}

template <Rounding Mode>
std::optional<Number> rounded_to_whole(const std::optional<Number>& number) {
  return rounded_to_places<Mode>(number, {});
}

double fn_number(const std::optional<Atomic>& value) {
  const Item number = value ? try_cast(*value, Type::xs_double) : Item();
  return number.is_absent() ? std::numeric_limits<double>::quiet_NaN() : number.as_double();
}

std::optional<Atomic> atomic_if_present(Item value) {
  if (value.is_absent()) return std::nullopt;
  return value;
}

RunningTotal total_of(const Sequence& values) {
  RunningTotal total;
  for (const Item& value : values) total.add(value);
  return total;
}

Atomic fn_sum(const Many<Atomic>& values) {
  return values.empty() ? Item::integer(0) : total_of(values).sum();
}

std::optional<Atomic> fn_sum_or(const Many<Atomic>& values, const std::optional<Atomic>& zero) {
  return values.empty() ? zero : total_of(values).sum();
}

std::optional<Atomic> fn_avg(const Many<Atomic>& values) {
  return atomic_if_present(total_of(values).average());
}

template <Extreme Wanted>
std::optional<Atomic> extreme_of(const Call& call, const Many<Atomic>& values,
                                 Trailing<std::string_view> collation) {
  RunningExtreme extreme(Wanted, collation_argument(call, collation));
  for (const Item& value : values) extreme.add(value);
  return atomic_if_present(extreme.result());
}

}  // namespace

void add_numeric_functions(FunctionLibrary& library) {
  library.add<fn_abs>({.name = "fn:abs", .summary = "A number without its sign."});
  library.add<rounded_to_whole<Rounding::ceiling>>(
      {.name = "fn:ceiling", .summary = "Rounds a number up to a whole one."});
  library.add<rounded_to_whole<Rounding::floor>>(
      {.name = "fn:floor", .summary = "Rounds a number down to a whole one."});
  library.add<rounded_to_places<Rounding::half_ceiling>>(
      {.name = "fn:round", .summary = "Rounds to so many decimal places, with halves going up."});
  library.add<rounded_to_places<Rounding::half_even>>(
      {.name = "fn:round-half-to-even",
       .summary = "Rounds to so many decimal places, with halves going to the even digit."});
  library.add<fn_number>({.name = "fn:number",
                          .summary = "A value as an xs:double, or NaN if it does not read as one.",
                          .focus = Focus::item});

  library.add<fn_sum>(
      {.name = "fn:sum", .summary = "Adds up numbers or durations, and gives 0 for none."});
  library.add<fn_sum_or>(
      {.name = "fn:sum",
       .summary = "Adds up numbers or durations, and gives the second argument for none."});
  library.add<fn_avg>({.name = "fn:avg", .summary = "The mean of numbers or durations."});
  library.add<extreme_of<Extreme::least>>(
      {.name = "fn:min", .summary = "The least value, reading untyped ones as numbers."});
  library.add<extreme_of<Extreme::greatest>>(
      {.name = "fn:max", .summary = "The greatest value, reading untyped ones as numbers."});
}

}  // namespace xsparql
