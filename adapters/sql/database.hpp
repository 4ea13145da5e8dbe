#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "adapters/sql/driver.hpp"

namespace xsparql::sql {

// One database: its connection, made on first use, and what has been read of its catalogue.
class Database {
 public:
  using Connect = std::function<std::unique_ptr<Driver>()>;

  // The default database has the empty name.
  Database(std::string name, Connect connect);

  const std::string& name() const { return name_; }
  const Dialect& dialect() { return driver().dialect(); }
  const Catalogue& catalogue();
  // From `table` or `schema, table`: the one spelled exactly so, else the one that differs in case.
  const TableInfo& table(std::span<const std::string> path);
  std::optional<std::uint64_t> estimated_rows(const TableInfo& table);

  // Rows may be read ahead on another thread. So hold this to call run(), or to use a cursor.
  std::recursive_mutex& connection_mutex() { return connection_mutex_; }
  std::unique_ptr<Cursor> run(const std::string& text, std::span<const Argument> arguments,
                              const Context& context);
  std::uint64_t statement_count() const { return statement_count_; }

 private:
  Driver& driver();
  const TableName& find(std::span<const std::string> path);
  Error unknown_table(std::span<const std::string> path);

  std::string name_;
  Connect connect_;
  std::recursive_mutex connection_mutex_;
  std::unique_ptr<Driver> driver_;
  std::optional<Error> failure_;  // A loop that catches it does not wait for each time-out.
  std::optional<Catalogue> catalogue_;
  std::map<std::vector<std::string>, const TableName*> found_;
  std::map<const TableName*, TableInfo> tables_;
  std::map<const TableInfo*, std::optional<std::uint64_t>> estimates_;
  std::uint64_t statement_count_ = 0;
};

}  // namespace xsparql::sql
