#pragma once

#include <string>
#include <string_view>

#include "adapters/sql/values/types.hpp"
#include "runtime/model/item.hpp"
#include "runtime/sources/sql_query.hpp"

namespace xsparql::sql {

// What we need to know of a column beyond what the catalogue shows.
struct ColumnTraits {
  ColumnType type;
  Equality equality = Equality::opaque;
  bool is_indexed = false;
};

// How one product spells SQL. The defaults are the standard's.
class Dialect {
 public:
  virtual ~Dialect() = default;

  virtual Product product() const = 0;
  virtual std::string quote(std::string_view name) const { return quoted_name(name); }
  // What stands for an argument in the text. They are numbered from 1, in the order of the text.
  virtual std::string placeholder(std::size_t number, const Argument& argument) const = 0;
  // A column or a call on the left, and a placeholder on the right.
  virtual std::string comparison(const std::string& operand, const ColumnTraits& traits,
                                 Comparator comparator, const std::string& placeholder) const;
  // As to_argument(), but within what the product can take. Join keys come from this too.
  virtual Argument convert(const Item& value, Kind kind) const;
};

std::string_view comparator_symbol(Comparator comparator);

}  // namespace xsparql::sql
