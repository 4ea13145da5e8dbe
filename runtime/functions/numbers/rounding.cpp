#include "runtime/functions/numbers/rounding.hpp"

#include <cmath>

#include "runtime/model/promotion.hpp"

namespace xsparql {
namespace {

double round_to_whole(double value, Rounding mode) {
  const double below = std::floor(value);
  switch (mode) {
    case Rounding::floor: return below;
    case Rounding::ceiling: return std::ceil(value);
    case Rounding::toward_zero: return std::trunc(value);
    case Rounding::half_ceiling: return value - below >= 0.5 ? below + 1 : below;
    case Rounding::half_even: return std::nearbyint(value);
    case Rounding::half_away: return std::round(value);
  }
  return value;
}

// Scaling is inexact, which matters only near a value where the rounding changes.
std::optional<double> round_by_scaling(double value, Rounding mode, std::int64_t places) {
  constexpr std::int64_t most_places = 15;
  constexpr double largest = 1e12;
  constexpr double margin = 1e-3;
  if (places < 0 || places > most_places) return std::nullopt;
  double unit = 1;
  for (std::int64_t i = 0; i < places; ++i) unit *= 10;
  const double scaled = value * unit;
  const double whole = round_to_whole(scaled - margin, mode);
  if (std::abs(scaled) > largest || whole != round_to_whole(scaled + margin, mode)) {
    return std::nullopt;
  }
  return whole / unit;
}

double round_floating(double value, Type type, Rounding mode, std::int64_t places) {
  if (!std::isfinite(value)) return value;
  if (places == 0) return round_to_whole(value, mode);
  if (type == Type::xs_float) return Decimal::exactly(value).rounded(mode, places).to_float();
  if (const auto quick = round_by_scaling(value, mode, places)) return *quick;
  return Decimal::exactly(value).rounded(mode, places).to_double();
}

}  // namespace

Item round_number(const Item& number, Rounding mode, std::int64_t places) {
  const Type type = promoted_type(number.type(), Type::integer);
  if (!is_floating(type)) return Decimal::of(number).rounded(mode, places).item(type);
  const double value = number.as_double();
  return Item::floating(std::copysign(round_floating(value, type, mode, places), value), type);
}

Item absolute_number(const Item& number) {
  const Type type = promoted_type(number.type(), Type::integer);
  if (is_floating(type)) return Item::floating(std::abs(number.as_double()), type);
  return Decimal::of(number).abs().item(type);
}

}  // namespace xsparql
