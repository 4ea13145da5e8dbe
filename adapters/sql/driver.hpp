#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adapters/sql/dialect.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::sql {

constexpr int connect_timeout_seconds = 10;

// A column of a result, as far as the result itself tells.
struct Field {
  std::string name;
  ColumnType type;
};

// The rows of one running statement. Any number may be open at once.
class Cursor {
 public:
  virtual ~Cursor() = default;
  virtual std::vector<Field> fields() = 0;
  // Not called again once it has returned false or thrown.
  virtual bool next() = 0;
  virtual Stored value(std::size_t column) = 0;
};

// A row of a query about the catalogue. NULL is the empty string.
using Record = std::vector<std::string>;

struct TableInfo : Table {
  std::vector<ColumnTraits> traits;  // One for each column.

  void add_column(Column column, ColumnTraits column_traits);
  // Each record is a part of an index, in order: the index's name; its role, which is "primary",
  // "unique" or neither; and the column, or "" for an expression.
  void add_indexes(const std::vector<Record>& parts);
  // Each record is a part of a key, in order: the key's name, the column, and the schema, table
  // and column that it refers to.
  void add_foreign_keys(const std::vector<Record>& parts);
};

// One connection, which reads one snapshot and outlives its cursors.
class Driver {
 public:
  virtual ~Driver() = default;

  virtual const Dialect& dialect() const = 0;
  // With a context, the statement ends early if the run is interrupted.
  virtual std::unique_ptr<Cursor> open(const std::string& text, std::span<const Argument> arguments,
                                       const Context* context) = 0;
  // Asked once a statement has failed: whether the argument's column could hold such a value.
  virtual bool fits_column(const Argument& /*argument*/) { return true; }

  virtual Folding folding() const { return Folding::none; }
  virtual std::vector<TableName> list_tables() = 0;
  // Fills in all but the name.
  virtual void describe(TableInfo& table) = 0;
  virtual std::optional<std::uint64_t> estimate_rows(const TableName& table) = 0;

  std::vector<Record> fetch(const std::string& text,
                            std::initializer_list<std::string_view> arguments = {});
};

std::vector<Record> read_records(Cursor& cursor);

// A kind, and the names that a product has for it, with spaces between.
using KindNames = std::pair<Kind, std::string_view>;
std::optional<Kind> find_kind(std::span<const KindNames> table, std::string_view name);

// The name of a table in a statement.
std::string qualified_name(const TableName& table, const Dialect& dialect);
// The number that a text starts with, unless it is negative.
std::optional<std::uint64_t> parse_row_count(std::string_view text);

// The errors that read the same on all databases. A URL is given with its password.
Error connection_failure(std::string_view url, std::string_view reason);
Error lost_connection(std::string_view url, std::string_view reason);
Error statement_failure(std::string_view text, std::string_view reason);

}  // namespace xsparql::sql
