#include "adapters/sql/dialect.hpp"

#include <array>

#include "adapters/sql/values/arguments.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {

std::string Dialect::comparison(const std::string& operand, const ColumnTraits& /*traits*/,
                                Comparator comparator, const std::string& placeholder) const {
  return fmt::format("{} {} {}", operand, comparator_symbol(comparator), placeholder);
}

Argument Dialect::convert(const Item& value, Kind kind) const {
  const std::size_t fraction_digits = product() == Product::sql_server ? 7 : 6;
  return to_argument(value, kind, fraction_digits);
}

std::string_view comparator_symbol(Comparator comparator) {
  constexpr std::array<std::string_view, 6> symbols{"=", "<>", "<", "<=", ">", ">="};
  return symbols.at(static_cast<std::size_t>(comparator));
}

}  // namespace xsparql::sql
