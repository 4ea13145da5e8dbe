#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <absl/functional/function_ref.h>

#include "runtime/ir/sql_statements.hpp"

namespace xsparql::execution {

// Rows of a statement without its join conditions, by the values that those compare.
class SqlJoinTable {
 public:
  explicit SqlJoinTable(const ir::SqlStatements& statements)
      : statements_(statements), width_(statements.direct->columns().size()) {}

  // Given the value for each join condition. Nothing if no row can match.
  std::optional<std::string> key_of(absl::FunctionRef<const Item&(std::size_t)> value) const;
  void add(sql::Rows& rows);
  // A copy, as more rows may be added while these are in use.
  absl::InlinedVector<std::size_t, 2> find(const std::string& key) const;
  std::span<const Item> cells(std::size_t row) const {
    return std::span(cells_).subspan(row * width_, width_);
  }

 private:
  const ir::SqlStatements& statements_;
  std::size_t width_;
  std::size_t row_count_ = 0;
  std::vector<Item> cells_;
  absl::flat_hash_map<std::string, absl::InlinedVector<std::size_t, 2>> rows_;
};

}  // namespace xsparql::execution
