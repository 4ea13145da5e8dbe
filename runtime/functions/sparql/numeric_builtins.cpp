#include "runtime/functions/families.hpp"
#include "runtime/functions/numbers/rounding.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/model/arithmetic.hpp"

// Arithmetic, truth values and the functions on numbers: sections 17.2.2, 17.3 and 17.4.4 of
// SPARQL 1.1.
namespace xsparql::sparql {
namespace {

Verdict truth_of(const Operand& operand) {
  if (operand.is_string()) return !operand.text().empty();
  if (operand.type() != Type::boolean && !is_numeric(operand.type())) return std::nullopt;
  const Item value = operand.value();
  if (value.type() == Type::boolean) return value.as_boolean();
  return !value.is_absent() && try_cast(value, Type::boolean).as_boolean();
}

Verdict logical_not(const Operand& operand) {
  const Verdict truth = truth_of(operand);
  return truth ? Verdict(!*truth) : std::nullopt;
}

// Dates, times and durations take part as they do in XPath.
template <Arithmetic Operation>
Outcome operate(const Operand& left, const Operand& right) {
  const Item a = left.value();
  const Item b = right.value();
  if (a.is_absent() || b.is_absent()) return std::nullopt;
  return try_calculate(a, Operation, b);
}

template <Item (*Function)(const Item&)>
Outcome of_number(const Operand& operand) {
  const Item number = operand.number();
  if (number.is_absent()) return std::nullopt;
  return Function(number);
}

template <Rounding Mode>
Item whole_number(const Item& number) {
  return round_number(number, Mode);
}

}  // namespace

void add_numeric_builtins(FunctionLibrary& library) {
  library.add<truth_of>({.name = "sparql:ebv"});
  library.add<logical_not>({.name = "sparql:!"});
  library.add<operate<Arithmetic::add>>({.name = "sparql:+"});
  library.add<operate<Arithmetic::subtract>>({.name = "sparql:-"});
  library.add<operate<Arithmetic::multiply>>({.name = "sparql:*"});
  library.add<operate<Arithmetic::divide>>({.name = "sparql:/"});
  library.add<of_number<unary_plus>>({.name = "sparql:unary+"});
  library.add<of_number<unary_minus>>({.name = "sparql:unary-"});
  library.add<of_number<absolute_number>>({.name = "sparql:abs"});
  library.add<of_number<whole_number<Rounding::ceiling>>>({.name = "sparql:ceil"});
  library.add<of_number<whole_number<Rounding::floor>>>({.name = "sparql:floor"});
  library.add<of_number<whole_number<Rounding::half_ceiling>>>({.name = "sparql:round"});
}

}  // namespace xsparql::sparql
