#include "adapters/sql/odbc/odbc_catalogue.hpp"

#include <algorithm>
#include <tuple>

#include "adapters/sql/odbc/odbc_cursor.hpp"
#include "adapters/sql/values/lexical.hpp"

// ODBC fixes the fields of each call's result by position.
namespace xsparql::sql {
namespace {

std::int64_t number_in(const std::string& field) { return parse_int64(field).value_or(0); }

std::vector<Record> odbc_records(OdbcConnection& connection, const char* function,
                                 OdbcStart start) {
  return read_records(*connection.open(function, nullptr, start));
}

// A table's name as arguments of a call.
struct WideName {
  WideName(std::string_view schema_name, std::string_view table_name)
      : schema_text(to_wide(schema_name)), table_text(to_wide(table_name)) {}

  // A source without schemas wants none at all.
  SQLWCHAR* schema() { return schema_text.size() == 1 ? nullptr : schema_text.data(); }
  SQLWCHAR* table() { return table_text.data(); }

  WideText schema_text;
  WideText table_text;
};

// For a call that takes LIKE patterns.
std::string as_search_pattern(std::string_view name, const std::string& escape) {
  std::string pattern;
  for (const char c : name) {
    if (c == '%' || c == '_' || escape.starts_with(c)) pattern += escape;
    pattern += c;
  }
  return pattern;
}

// Text is left out, as ODBC does not tell collations.
bool has_exact_odbc_equality(Kind kind) {
  return kind == Kind::integer || kind == Kind::decimal || kind == Kind::boolean ||
         kind == Kind::date || kind == Kind::uuid;
}

void add_odbc_columns(OdbcConnection& connection, TableInfo& table) {
  enum Position : std::uint8_t { schema = 1, table_name, name, code, type_name, nullable = 10 };
  const std::string escape = connection.info(SQL_SEARCH_PATTERN_ESCAPE);
  WideName pattern(as_search_pattern(table.schema, escape), as_search_pattern(table.name, escape));
  for (const Record& column : odbc_records(connection, "SQLColumns", [&](SQLHSTMT handle) {
         return SQLColumnsW(handle, nullptr, 0, pattern.schema(), SQL_NTS, pattern.table(), SQL_NTS,
                            nullptr, 0);
       })) {
    if (column.at(schema) != table.schema || column.at(table_name) != table.name) continue;
    ColumnType type{kind_of_odbc_code(static_cast<int>(number_in(column.at(code)))),
                    column.at(type_name)};
    const bool is_exact = has_exact_odbc_equality(type.kind);
    table.add_column({.name = column.at(name), .is_nullable = column.at(nullable) != "0"},
                     {std::move(type), is_exact ? Equality::exact : Equality::opaque});
  }
}

// Orders the parts of keys by their first field, and then by the number in their last.
std::vector<Record> in_key_order(std::vector<Record> parts) {
  std::sort(parts.begin(), parts.end(), [](const Record& a, const Record& b) {
    return std::tuple(a.front(), number_in(a.back())) < std::tuple(b.front(), number_in(b.back()));
  });
  return parts;
}

std::vector<Record> odbc_statistics(OdbcConnection& connection, const TableName& table) {
  WideName name(table.schema, table.name);
  return odbc_records(connection, "SQLStatistics", [&](SQLHSTMT handle) {
    return SQLStatisticsW(handle, nullptr, 0, name.schema(), SQL_NTS, name.table(), SQL_NTS,
                          SQL_INDEX_ALL, SQL_QUICK);
  });
}

void add_odbc_primary_key(OdbcConnection& connection, TableInfo& table) {
  enum Position : std::uint8_t { column = 3, position };
  WideName name(table.schema, table.name);
  std::vector<Record> parts;
  for (const Record& part : odbc_records(connection, "SQLPrimaryKeys", [&](SQLHSTMT handle) {
         return SQLPrimaryKeysW(handle, nullptr, 0, name.schema(), SQL_NTS, name.table(), SQL_NTS);
       })) {
    parts.push_back({"", "primary", part.at(column), part.at(position)});
  }
  table.add_indexes(in_key_order(std::move(parts)));
}

void add_odbc_indexes(OdbcConnection& connection, TableInfo& table) {
  enum Position : std::uint8_t { non_unique = 3, index = 5, position = 7, column, filter = 12 };
  std::vector<Record> parts;
  for (const Record& part : odbc_statistics(connection, table)) {
    if (part.at(index).empty() || !part.at(filter).empty()) continue;
    const bool is_column = std::any_of(table.columns.begin(), table.columns.end(),
                                       [&](const Column& c) { return c.name == part.at(column); });
    parts.push_back({part.at(index), part.at(non_unique) == "0" ? "unique" : "",
                     is_column ? part.at(column) : "", part.at(position)});
  }
  table.add_indexes(in_key_order(std::move(parts)));
}

void add_odbc_foreign_keys(OdbcConnection& connection, TableInfo& table) {
  enum Position : std::uint8_t { schema = 1, target, to, from = 7, position, key = 11 };
  WideName name(table.schema, table.name);
  std::vector<Record> parts;
  for (const Record& part : odbc_records(connection, "SQLForeignKeys", [&](SQLHSTMT handle) {
         return SQLForeignKeysW(handle, nullptr, 0, nullptr, 0, nullptr, 0, nullptr, 0,
                                name.schema(), SQL_NTS, name.table(), SQL_NTS);
       })) {
    parts.push_back({part.at(key) + ' ' + part.at(target), part.at(from), part.at(schema),
                     part.at(target), part.at(to), part.at(position)});
  }
  table.add_foreign_keys(in_key_order(std::move(parts)));
}

}  // namespace

std::vector<TableName> list_odbc_tables(OdbcConnection& connection,
                                        const std::string& default_schema) {
  enum Position : std::uint8_t { schema = 1, name, type };
  std::vector<TableName> tables;
  for (const Record& table : odbc_records(connection, "SQLTables", [](SQLHSTMT handle) {
         return SQLTablesW(handle, nullptr, 0, nullptr, 0, nullptr, 0, nullptr, 0);
       })) {
    const bool is_system = table.at(type).starts_with("SYSTEM") || table.at(schema) == "sys" ||
                           is_same_name(table.at(schema), "information_schema");
    tables.push_back({.schema = table.at(schema),
                      .name = table.at(name),
                      .is_view = table.at(type).ends_with("VIEW"),
                      .is_visible = default_schema.empty() || table.at(schema) == default_schema,
                      .is_system = is_system});
  }
  return tables;
}

void describe_odbc_table(OdbcConnection& connection, TableInfo& table) {
  add_odbc_columns(connection, table);
  if (table.is_view) return;
  if (connection.supports(SQL_API_SQLPRIMARYKEYS)) add_odbc_primary_key(connection, table);
  if (connection.supports(SQL_API_SQLSTATISTICS)) add_odbc_indexes(connection, table);
  if (connection.supports(SQL_API_SQLFOREIGNKEYS)) add_odbc_foreign_keys(connection, table);
}

std::optional<std::uint64_t> estimate_odbc_rows(OdbcConnection& connection,
                                                const TableName& table) {
  enum Position : std::uint8_t { type = 6, cardinality = 10 };
  if (table.is_view || !connection.supports(SQL_API_SQLSTATISTICS)) return std::nullopt;
  for (const Record& record : odbc_statistics(connection, table)) {
    if (number_in(record.at(type)) == SQL_TABLE_STAT)
      return parse_row_count(record.at(cardinality));
  }
  return std::nullopt;
}

}  // namespace xsparql::sql
