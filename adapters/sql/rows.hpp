#pragma once

#include "adapters/sql/driver.hpp"
#include "adapters/sql/values/cells.hpp"

namespace xsparql::sql {

// The columns of a result. The three lists run in step.
struct Layout {
  std::vector<ResultColumn> columns;
  std::vector<ColumnType> types;
  std::vector<std::string> tables;  // For messages: the real name, or "" if it is not known.

  void add(ResultColumn column, ColumnType type, std::string table = {});
};

std::unique_ptr<Rows> read_rows(std::unique_ptr<Cursor> cursor,
                                std::shared_ptr<const Layout> layout, CellStyle style,
                                const Context& context);

}  // namespace xsparql::sql
