#include "runtime/execution/operators/sql_join_table.hpp"

#include <algorithm>

#include "runtime/model/compare.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::execution {

using SqlJoinKey = ir::SqlStatements::JoinKey;

Item SqlJoinTable::key_of(absl::FunctionRef<Item(const SqlJoinKey&)> value) const {
  std::string key;
  for (const SqlJoinKey& each : statements_.keys) {
    Item part = statements_.whole->join_key(each.column, value(each));
    if (part.is_absent() || statements_.keys.size() == 1) return part;
    key += fmt::format("{}:{}", part.text().size(), part.text());
  }
  return Item::string(key);
}

Item SqlJoinTable::key_for(absl::FunctionRef<Item(std::size_t)> parameter) const {
  return key_of([&](const SqlJoinKey& key) { return parameter(key.parameter); });
}

bool SqlJoinTable::add(sql::Rows& rows) {
  const std::vector<SqlJoinKey>& bounds = statements_.bounds;
  while (rows.next()) {
    const std::span<Item> cells = rows.cells();
    Item key = key_of([&](const SqlJoinKey& each) { return cells[each.column]; });
    const auto is_null = [&](const SqlJoinKey& bound) { return cells[bound.column].is_absent(); };
    if (key.is_absent() || std::any_of(bounds.begin(), bounds.end(), is_null)) continue;
    for (const SqlJoinKey& bound : bounds) {
      std::optional<Item> rank = statements_.whole->order_key(bound.column, cells[bound.column]);
      if (!rank || rank->is_absent()) return false;
      ranks_.push_back(std::move(*rank));
    }
    // SQLite can hold one value in two spellings, and then makes two groups of it.
    if (!add_key(std::move(key)) && statements_.is_grouped) return false;
    std::move(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width_),
              std::back_inserter(cells_));
  }
  sort_by_first_bound();
  return true;
}

std::optional<std::size_t> SqlJoinTable::first_row_of(std::string_view key,
                                                      std::uint64_t hash) const {
  for (const std::size_t row : first_rows_.find(hash)) {
    if (keys_[row].text() == key) return row;
  }
  return std::nullopt;
}

bool SqlJoinTable::add_key(Item key) {
  const std::size_t row = keys_.size();
  const std::uint64_t hash = hash_text(key.text());
  const std::optional<std::size_t> first = first_row_of(key.text(), hash);
  keys_.push_back(first ? Item() : std::move(key));
  if (!first) {
    first_rows_.add(hash, static_cast<PackedPostings::Row>(row));
    return true;
  }
  const auto [entry, is_new] = rows_of_repeated_keys_.try_emplace(*first, 1, *first);
  if (is_new && !statements_.bounds.empty()) unsorted_.push_back(*first);
  entry->second.push_back(row);
  return false;
}

void SqlJoinTable::sort_by_first_bound() {
  for (const std::size_t first : std::exchange(unsorted_, {})) {
    RowNumbers& rows = rows_of_repeated_keys_[first];
    std::sort(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
      return order_values(rank(a, 0), rank(b, 0), nullptr) < 0;
    });
  }
}

bool SqlJoinTable::find(std::string_view key, std::span<const Item> parameters,
                        RowNumbers& matches) const {
  const std::optional<std::size_t> first = first_row_of(key, hash_text(key));
  if (!first) return true;
  if (rows_of_repeated_keys_.empty() && statements_.bounds.empty()) {
    matches.push_back(*first);
    return true;
  }
  const auto repeated = rows_of_repeated_keys_.find(*first);
  const std::span<const std::size_t> rows = repeated == rows_of_repeated_keys_.end()
                                                ? std::span<const std::size_t>(&*first, 1)
                                                : std::span<const std::size_t>(repeated->second);
  std::vector<Item> limits;
  for (const SqlJoinKey& bound : statements_.bounds) {
    const std::optional<Item> limit =
        statements_.whole->order_key(bound.column, parameters[bound.parameter]);
    if (!limit) return false;
    if (limit->is_absent()) {
      statements_.whole->warn_if_misfit(bound.column, parameters[bound.parameter]);
      return true;
    }
    limits.push_back(*limit);
  }
  if (limits.empty()) {
    matches.assign(rows.begin(), rows.end());
  } else {
    add_within(rows, limits, matches);
  }
  return true;
}

void SqlJoinTable::add_within(std::span<const std::size_t> rows, std::span<const Item> limits,
                              RowNumbers& matches) const {
  const std::vector<SqlJoinKey>& bounds = statements_.bounds;
  const auto passes = [&](std::size_t row, std::size_t bound) {
    return try_compare(rank(row, bound), bounds[bound].comparator, limits[bound], nullptr) == true;
  };
  // Each bound on the sorted column cuts off one end.
  const std::span<const sql::ResultColumn> columns = statements_.whole->columns();
  const sql::ResultColumn& sorted = columns[bounds.front().column];
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    const sql::ResultColumn& column = columns[bounds[i].column];
    if (column.name != sorted.name || column.table != sorted.table) {
      others.push_back(i);
      continue;
    }
    const bool is_upper = bounds[i].comparator <= Comparator::less_equal;
    const auto cut = std::partition_point(
        rows.begin(), rows.end(), [&](std::size_t row) { return passes(row, i) == is_upper; });
    rows = is_upper ? std::span(rows.begin(), cut) : std::span(cut, rows.end());
  }
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(matches), [&](std::size_t row) {
    return std::all_of(others.begin(), others.end(), [&](std::size_t i) { return passes(row, i); });
  });
  std::sort(matches.begin(), matches.end());
}

}  // namespace xsparql::execution
