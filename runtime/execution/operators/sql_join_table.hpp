#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <absl/functional/function_ref.h>

#include <deque>

#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/packed_postings.hpp"

namespace xsparql::execution {

// Rows of a statement without its join conditions, by the values that those compare.
class SqlJoinTable {
 public:
  using RowNumbers = absl::InlinedVector<std::size_t, 2>;

  explicit SqlJoinTable(const ir::SqlStatements& statements)
      : statements_(statements), width_(statements.direct->columns().size()) {}

  // A text for the equalities, given the value of each parameter. Absent if no row can match.
  Item key_for(absl::FunctionRef<Item(std::size_t)> parameter) const;
  // Returns false if they hold a value that only the database can compare.
  bool add(sql::Rows& rows);
  // Gives the matches in the order in which they came. Returns false if only the database can tell.
  bool find(std::string_view key, std::span<const Item> parameters, RowNumbers& matches) const;
  std::span<const Item> cells(std::size_t row) const {
    return std::span(cells_).subspan(row * width_, width_);
  }

 private:
  Item key_of(absl::FunctionRef<Item(const ir::SqlStatements::JoinKey&)> value) const;
  const Item& rank(std::size_t row, std::size_t bound) const {
    return ranks_[(row * statements_.bounds.size()) + bound];
  }
  std::optional<std::size_t> first_row_of(std::string_view key, std::uint64_t hash) const;
  // Returns whether it is the key's first row.
  bool add_key(Item key);
  void sort_by_first_bound();
  void add_within(std::span<const std::size_t> rows, std::span<const Item> limits,
                  RowNumbers& matches) const;

  const ir::SqlStatements& statements_;
  std::size_t width_;
  std::vector<Item> cells_;
  // For each row and bound, the order key of its cell.
  std::vector<Item> ranks_;
  // A key is known by the first row that has it. Most have no other.
  PackedPostings first_rows_;
  std::deque<Item> keys_;  // For each row; absent unless it is a first one.
  absl::flat_hash_map<std::size_t, RowNumbers> rows_of_repeated_keys_;
  // With bounds, the repeated keys whose rows have come since the last sort.
  std::vector<std::size_t> unsorted_;
};

}  // namespace xsparql::execution
