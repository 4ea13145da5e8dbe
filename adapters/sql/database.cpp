#include "adapters/sql/database.hpp"

#include <algorithm>
#include <tuple>

#include "adapters/sql/names.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::sql {

Database::Database(std::string name, Connect connect)
    : name_(std::move(name)), connect_(std::move(connect)) {}

Driver& Database::driver() {
  if (failure_) throw Error(*failure_);
  try {
    if (!driver_) driver_ = connect_();
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    failure_ = error;
    throw;
  }
  return *driver_;
}

const Catalogue& Database::catalogue() {
  if (!catalogue_) {
    const std::lock_guard lock(connection_mutex_);
    std::vector<TableName> tables = driver().list_tables();
    std::sort(tables.begin(), tables.end(), [](const TableName& a, const TableName& b) {
      return std::tie(a.schema, a.name) < std::tie(b.schema, b.name);
    });
    catalogue_ = Catalogue{dialect().product(), driver().folding(), std::move(tables)};
  }
  return *catalogue_;
}

const TableInfo& Database::table(std::span<const std::string> path) {
  const TableName*& name = found_[{path.begin(), path.end()}];
  if (name == nullptr) name = &find(path);
  if (const auto known = tables_.find(name); known != tables_.end()) return known->second;
  TableInfo table{{*name}};
  const std::lock_guard lock(connection_mutex_);
  driver().describe(table);
  return tables_.emplace(name, std::move(table)).first->second;
}

const TableName& Database::find(std::span<const std::string> path) {
  const auto found = find_by_name(catalogue().tables, [&](const TableName& table, SameName same) {
    if (path.size() > 2 || !same(table.name, path.back())) return false;
    return path.size() == 1 ? table.is_visible : same(table.schema, path.front());
  });
  if (found.empty()) throw unknown_table(path);
  if (found.size() == 1) return *found.front();
  throw Error("", "the table name {} is ambiguous", join_names(path, "."))
      .hint(fmt::format("write {}.{} or {}.{}", found[0]->schema, found[0]->name, found[1]->schema,
                        found[1]->name));
}

Error Database::unknown_table(std::span<const std::string> path) {
  const std::string prefix = name_.empty() ? "" : name_ + '.';
  const std::string written = prefix + join_names(path, ".");
  std::vector<std::string> names;
  std::string elsewhere;
  for (const TableName& table : catalogue().tables) {
    if (table.is_system) continue;
    const bool is_bare = table.is_visible && path.size() == 1;
    names.push_back(prefix + (is_bare ? "" : table.schema + '.') + table.name);
    if ((elsewhere.empty() || table.is_visible) && is_same_name(table.name, path.back())) {
      elsewhere = table.is_visible ? prefix + table.name : names.back();
    }
  }
  return Error("", "unknown table {}", written)
      .hint(elsewhere.empty() ? hint_at_names(written, names, "tables")
                              : fmt::format("did you mean {}?", elsewhere));
}

std::optional<std::uint64_t> Database::estimated_rows(const TableInfo& table) {
  if (!estimates_.contains(&table)) {
    const std::lock_guard lock(connection_mutex_);
    estimates_.emplace(&table, driver().estimate_rows(table));
  }
  return estimates_[&table];
}

std::unique_ptr<Cursor> Database::run(const std::string& text, std::span<const Argument> arguments,
                                      const Context& context) {
  Driver& connection = driver();
  ++statement_count_;
  try {
    return connection.open(text, arguments, &context);
  } catch (const Error&) {
    // Only the database knows that a word is not in an enum, or not in a column's character set.
    // Such a value matches no row.
    context.check_interrupt();
    std::vector<Argument> fitting(arguments.begin(), arguments.end());
    bool has_misfit = false;
    for (Argument& argument : fitting) {
      if (argument.is_null || argument.column == nullptr) continue;
      argument.is_null = !connection.fits_column(argument);
      has_misfit = has_misfit || argument.is_null;
    }
    if (!has_misfit) throw;
    return connection.open(text, fitting, &context);
  }
}

}  // namespace xsparql::sql
