#pragma once

#include "runtime/ir/operators.hpp"

namespace xsparql::optimizer {

// What the catalogue says of a column that a SQL clause names.
struct ColumnFacts {
  std::size_t table = 0;  // Its place in the clause.
  std::string name;
  // xs:integer, xs:decimal or xs:string if the database compares its values as we do; else none.
  Type type = Type::none;
  bool is_nullable = true;
  bool is_unique = false;  // In its table.

  bool is_number() const { return type == Type::integer || type == Type::decimal; }
};

// Nothing if the database cannot be asked or refuses; the run will then say why, if it gets there.
std::optional<std::vector<ColumnFacts>> find_facts(const ir::SqlScan& scan,
                                                   const std::vector<sql::Expr>& columns,
                                                   Databases& databases);

// The place in the scan's selection of the column that an expression reads.
std::optional<std::size_t> column_read_by(const ir::Expr& expr, const ir::SqlScan& scan);

}  // namespace xsparql::optimizer
