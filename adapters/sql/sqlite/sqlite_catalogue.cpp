#include "adapters/sql/sqlite/sqlite_catalogue.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <array>

#include "adapters/sql/sqlite/sqlite_dialect.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::sql {
namespace {

// By the first word of a declared type. All other names are judged by their affinity.
constexpr std::array<KindNames, 12> sqlite_type_names{{
    {Kind::padded_text, "char character nchar bpchar"},
    {Kind::uuid, "uuid uniqueidentifier"},
    {Kind::integer,
     "int integer tinyint smallint mediumint bigint int2 int4 int8 unsigned serial smallserial "
     "bigserial"},
    {Kind::decimal, "numeric decimal dec number"},
    {Kind::double_float, "real float float4 float8 double"},
    {Kind::boolean, "boolean bool"},
    {Kind::date, "date"},
    {Kind::time, "time"},
    {Kind::zoned_time, "timetz"},
    {Kind::timestamp, "timestamp datetime datetime2"},
    {Kind::zoned_timestamp, "timestamptz datetimeoffset"},
    {Kind::binary, "blob tinyblob mediumblob longblob binary varbinary bytea"},
}};

// SQLite turns what is stored in a column into text or a number, by what its type's name contains.
enum class Affinity : std::uint8_t { text, number, other };

Affinity affinity_of(std::string_view declared) {
  const std::string name = ascii_lower(declared);
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (has("int")) return Affinity::number;
  if (has("char") || has("clob") || has("text")) return Affinity::text;
  const bool is_other = name.empty() || has("blob") || has("real") || has("floa") || has("doub");
  return is_other ? Affinity::other : Affinity::number;
}

Kind kind_by_first_word(std::string_view lower) {
  const std::string_view word = lower.substr(0, lower.find_first_of(" \t\n("));
  return find_kind(sqlite_type_names, word)
      .value_or(affinity_of(lower) == Affinity::text ? Kind::text : Kind::dynamic);
}

bool has_binary_collation(sqlite3* connection, const TableName& table, const std::string& column) {
  const char* collation = nullptr;
  return sqlite3_table_column_metadata(connection, "main", table.name.c_str(), column.c_str(),
                                       nullptr, &collation, nullptr, nullptr,
                                       nullptr) == SQLITE_OK &&
         equal_ignoring_ascii_case(collation, "binary");
}

// SQLite's own `=` agrees with the join keys only where it has applied the right affinity to all
// that is stored. A view or a virtual table gives no such promise.
bool has_exact_equality(const ColumnType& type, bool is_stored_plainly) {
  if (is_compared_by_function(type.kind)) return true;
  if (!is_stored_plainly) return false;
  switch (type.kind) {
    case Kind::text:
    case Kind::padded_text: return affinity_of(type.name) == Affinity::text;
    case Kind::integer:
    case Kind::decimal: return affinity_of(type.name) == Affinity::number;
    default: return false;
  }
}

void add_sqlite_keys(Driver& driver, TableInfo& table) {
  // An INTEGER PRIMARY KEY is the row id, and has no index.
  table.add_indexes(driver.fetch(R"(
      SELECT '', 'primary', name FROM pragma_table_xinfo(?1, 'main') WHERE pk ORDER BY pk)",
                                 {table.name}));
  table.add_indexes(driver.fetch(R"(
      SELECT i.name, iif(i."unique", 'unique', ''), c.name
      FROM pragma_index_list(?1, 'main') i, pragma_index_info(i.name, 'main') c
      WHERE NOT i.partial ORDER BY i.seq DESC, c.seqno)",
                                 {table.name}));
  // A reference has its target as it was written, in any case, and may leave out the columns.
  table.add_foreign_keys(driver.fetch(R"(
      SELECT f.id, f."from", 'main', t.name, c.name
      FROM pragma_foreign_key_list(?1, 'main') f
      JOIN sqlite_schema t ON t.type = 'table' AND t.name = f."table" COLLATE NOCASE
      JOIN pragma_table_xinfo(t.name, 'main') c
        ON iif(f."to" IS NULL, c.pk = f.seq + 1, c.name = f."to" COLLATE NOCASE)
      ORDER BY f.id DESC, f.seq)",
                                      {table.name}));
}

// "table", "view", "virtual" or "shadow", and whether it lacks row ids.
Record sqlite_table_form(Driver& driver, const TableName& table) {
  const std::vector<Record> forms = driver.fetch(
      "SELECT type, wr FROM pragma_table_list(?1) WHERE schema = 'main'", {table.name});
  return forms.empty() ? Record(2) : forms.front();
}

}  // namespace

ColumnType sqlite_type(std::string_view declared) {
  const std::string lower = ascii_lower(collapse_space(declared));
  ColumnType type{.kind = kind_by_first_word(lower), .name = std::string(declared)};
  if (lower.ends_with("with time zone")) {
    if (type.kind == Kind::time) type.kind = Kind::zoned_time;
    if (type.kind == Kind::timestamp) type.kind = Kind::zoned_timestamp;
  }
  if (type.kind == Kind::padded_text) {
    constexpr std::uint64_t widest = 10 << 20;  // PostgreSQL's limit.
    const std::size_t bracket = lower.find('(');
    const std::string_view name = trim_space(std::string_view(lower).substr(0, bracket));
    const auto width = parse_row_count(trim_space(std::string_view(lower).substr(bracket + 1)));
    // CHARACTER VARYING(9) is not padded.
    if (width && *width <= widest && name.find(' ') == std::string_view::npos) {
      type.width = static_cast<std::uint32_t>(*width);
    } else {
      type.kind = Kind::text;
    }
  }
  return type;
}

std::vector<TableName> list_sqlite_tables(Driver& driver) {
  std::vector<TableName> tables;
  for (const Record& table :
       driver.fetch("SELECT name, type FROM pragma_table_list WHERE schema = 'main'")) {
    tables.push_back({.schema = "main",
                      .name = table[0],
                      .is_view = table[1] == "view",
                      .is_system = table[1] == "shadow" || table[0].starts_with("sqlite_")});
  }
  return tables;
}

void describe_sqlite_table(Driver& driver, sqlite3* connection, TableInfo& table) {
  const bool is_table = sqlite_table_form(driver, table)[0] == "table";
  // Of all primary keys, only the row id refuses NULL without being told to.
  const std::vector<Record> columns = driver.fetch(R"(
      SELECT name, type, "notnull" OR (pk AND NOT EXISTS (
          SELECT 1 FROM pragma_index_list(?1, 'main') WHERE origin = 'pk'))
      FROM pragma_table_xinfo(?1, 'main') WHERE hidden <> 1 ORDER BY cid)",
                                                   {table.name});
  for (const Record& column : columns) {
    ColumnType type = sqlite_type(column[1]);
    const bool is_exact =
        has_exact_equality(type, is_table && has_binary_collation(connection, table, column[0]));
    table.add_column({.name = column[0], .is_nullable = column[2] == "0"},
                     {std::move(type), is_exact ? Equality::exact : Equality::opaque});
  }
  add_sqlite_keys(driver, table);
  for (ColumnTraits& traits : table.traits) {
    const bool is_trimmed =
        traits.type.kind == Kind::padded_text && traits.equality == Equality::exact;
    if (is_trimmed || is_compared_by_function(traits.type.kind)) traits.is_indexed = false;
  }
}

// Small tables are counted. Of the others, the span of the row ids is at hand.
std::optional<std::uint64_t> estimate_sqlite_rows(Driver& driver, const TableName& table) {
  constexpr std::uint64_t most_counted = 10000;
  const Record form = sqlite_table_form(driver, table);
  if (form[0] != "table") return std::nullopt;
  const std::string name = quoted_name(table.name);
  const auto number = [&](const std::string& query) {
    return parse_row_count(driver.fetch(query).front().front());
  };
  if (form[1] == "1") return number("SELECT count(*) FROM " + name);
  const auto counted =
      number(fmt::format("SELECT count(*) FROM (SELECT 1 FROM {} LIMIT {})", name, most_counted));
  if (counted < most_counted) return counted;
  return std::max(
      counted,
      number(fmt::format(
          "SELECT (SELECT max(_rowid_) FROM {0}) - (SELECT min(_rowid_) FROM {0}) + 1", name)));
}

}  // namespace xsparql::sql
