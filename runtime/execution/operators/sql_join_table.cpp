#include "runtime/execution/operators/sql_join_table.hpp"

#include "runtime/model/error.hpp"

namespace xsparql::execution {

std::optional<std::string> SqlJoinTable::key_of(
    absl::FunctionRef<const Item&(std::size_t)> value) const {
  std::string key;
  for (std::size_t i = 0; i < statements_.keys.size(); ++i) {
    const Item part = statements_.whole->join_key(statements_.keys[i].column, value(i));
    if (part.is_absent()) return std::nullopt;
    if (i + 1 < statements_.keys.size()) key += fmt::format("{}:", part.text().size());
    key += part.text();
  }
  return key;
}

void SqlJoinTable::add(sql::Rows& rows) {
  while (rows.next()) {
    const std::span<Item> cells = rows.cells();
    const auto key =
        key_of([&](std::size_t i) -> const Item& { return cells[statements_.keys[i].column]; });
    if (!key) continue;
    rows_[*key].push_back(row_count_++);
    std::move(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width_),
              std::back_inserter(cells_));
  }
}

absl::InlinedVector<std::size_t, 2> SqlJoinTable::find(const std::string& key) const {
  const auto found = rows_.find(key);
  return found == rows_.end() ? absl::InlinedVector<std::size_t, 2>() : found->second;
}

}  // namespace xsparql::execution
