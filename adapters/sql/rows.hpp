#pragma once

#include <mutex>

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

// The mutex is that of the cursor's connection. A long result is read ahead, on another thread.
std::unique_ptr<Rows> read_rows(std::unique_ptr<Cursor> cursor, std::recursive_mutex& mutex,
                                std::shared_ptr<const Layout> layout, CellStyle style,
                                const Context& context);

}  // namespace xsparql::sql
