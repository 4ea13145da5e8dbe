#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/type.hpp"

// What a database says about its tables. All names are spelled as it has them, without quotes.
namespace xsparql::sql {

enum class Product : std::uint8_t { sqlite, postgresql, mysql, sql_server, other };

struct TableName {
  std::string schema;
  std::string name;
  bool is_view = false;
  bool is_visible = true;  // Whether its name alone finds it.
  bool is_system = false;  // The database's own bookkeeping, or a partition of another table.
};

// What becomes of a name in no quotes, where names that differ in case are different.
enum class Folding : std::uint8_t { none, lower, upper };

struct Catalogue {
  Product product = Product::other;
  Folding folding = Folding::none;
  std::vector<TableName> tables;  // Of all schemas, by schema and name.
};

struct Column {
  std::string name;
  std::string type_name;  // The database's own.
  // What R2RML's natural mapping makes of that type; Type::none if each value has its own.
  Type datatype = Type::string;
  bool is_nullable = true;
};

// The names of some columns, in the key's own order.
using Key = std::vector<std::string>;

struct ForeignKey {
  Key columns;
  std::string target_schema;
  std::string target_table;
  Key target_columns;
};

struct Table : TableName {
  std::vector<Column> columns;
  Key primary_key;               // Empty if it has none.
  std::vector<Key> unique_keys;  // The others. Rows with a NULL in one may repeat it.
  std::vector<ForeignKey> foreign_keys;
};

// In double quotes, as standard SQL and TableRef want it.
std::string quoted_name(std::string_view name);
// Whether two names differ at most in case.
bool is_same_name(std::string_view a, std::string_view b);

}  // namespace xsparql::sql
