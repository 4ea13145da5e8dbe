#include <cmath>
#include <numbers>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/model/decimal.hpp"

namespace xsparql {
namespace {

template <double (*Operation)(double)>
std::optional<double> math_of(std::optional<double> value) {
  if (!value) return std::nullopt;
  return Operation(*value);
}

double math_pi() { return std::numbers::pi; }
double math_exp10(double exponent) { return std::pow(10.0, exponent); }
double math_atan2(double y, double x) { return std::atan2(y, x); }

std::optional<double> math_pow(std::optional<double> base, const Number& exponent) {
  if (!base) return std::nullopt;
  const double power = std::pow(*base, to_double(exponent));
  // As a double, a large odd integer is even.
  const bool keeps_minus = std::signbit(*base) && is_integer(exponent.type()) &&
                           (Decimal::of(exponent) % Decimal(2)).sign() != 0;
  return keeps_minus ? -std::abs(power) : power;
}

}  // namespace

void add_math_functions(FunctionLibrary& library) {
  library.add<math_pi>({.name = "math:pi", .summary = "The double nearest to pi."});
  library.add<math_of<std::exp>>({.name = "math:exp", .summary = "Raises e to a power."});
  library.add<math_of<math_exp10>>({.name = "math:exp10", .summary = "Raises 10 to a power."});
  library.add<math_of<std::log>>({.name = "math:log", .summary = "The logarithm to base e."});
  library.add<math_of<std::log10>>({.name = "math:log10", .summary = "The logarithm to base 10."});
  library.add<math_pow>({.name = "math:pow", .summary = "Raises a number to a power."});
  library.add<math_of<std::sqrt>>({.name = "math:sqrt", .summary = "The square root."});
  library.add<math_of<std::sin>>(
      {.name = "math:sin", .summary = "The sine of an angle in radians."});
  library.add<math_of<std::cos>>(
      {.name = "math:cos", .summary = "The cosine of an angle in radians."});
  library.add<math_of<std::tan>>(
      {.name = "math:tan", .summary = "The tangent of an angle in radians."});
  library.add<math_of<std::asin>>(
      {.name = "math:asin", .summary = "The angle with this sine, in radians."});
  library.add<math_of<std::acos>>(
      {.name = "math:acos", .summary = "The angle with this cosine, in radians."});
  library.add<math_of<std::atan>>(
      {.name = "math:atan", .summary = "The angle with this tangent, in radians."});
  library.add<math_atan2>(
      {.name = "math:atan2", .summary = "The angle of a point, given as y and x, in radians."});
}

}  // namespace xsparql
