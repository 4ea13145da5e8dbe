#include "adapters/sql/odbc/mysql_catalogue.hpp"

#include <array>

namespace xsparql::sql {
namespace {

constexpr std::array<KindNames, 11> mysql_type_names{{
    {Kind::text, "varchar tinytext text mediumtext longtext enum set json"},
    {Kind::padded_text, "char"},
    {Kind::uuid, "uuid"},
    {Kind::integer, "tinyint smallint mediumint int bigint year"},
    {Kind::decimal, "decimal"},
    {Kind::single_float, "float"},
    {Kind::double_float, "double"},
    {Kind::date, "date"},
    {Kind::time, "time"},
    {Kind::timestamp, "datetime timestamp"},
    {Kind::binary, "binary varbinary bit tinyblob blob mediumblob longblob"},
}};

// From the type's name, and its whole declaration: "tinyint" and "tinyint(1)".
ColumnType mysql_type(const std::string& name, std::string_view declaration) {
  if (declaration == "tinyint(1)" || declaration == "bit(1)") return {Kind::boolean, name};
  ColumnType type{find_kind(mysql_type_names, name).value_or(Kind::foreign), name};
  if (type.kind == Kind::padded_text) {
    const auto width = parse_row_count(declaration.substr(declaration.find('(') + 1));
    type.width = static_cast<std::uint32_t>(width.value_or(0));
  }
  return type;
}

// Nearly all collations ignore case or trailing spaces, and YEAR reads 7 as 2007.
bool has_exact_mysql_equality(const ColumnType& type, std::string_view collation) {
  switch (type.kind) {
    case Kind::text:
      return (type.name == "varchar" || type.name.ends_with("text")) &&
             (collation == "utf8mb4_nopad_bin" || collation == "utf8mb4_0900_bin");
    case Kind::integer: return type.name != "year";
    case Kind::decimal:
    case Kind::boolean:
    case Kind::date:
    case Kind::uuid: return true;
    default: return false;
  }
}

// The information schema may compare names without case, so each record ends with its table's.
std::vector<Record> about_mysql_table(Driver& driver, const TableName& table,
                                      std::string_view fields, std::string_view view,
                                      std::string_view rest) {
  std::vector<Record> records =
      driver.fetch(fmt::format("SELECT {}, table_schema, table_name FROM information_schema.{} "
                               "WHERE table_schema = ? AND table_name = ? {}",
                               fields, view, rest),
                   {table.schema, table.name});
  std::erase_if(records, [&](const Record& record) {
    return record[record.size() - 2] != table.schema || record.back() != table.name;
  });
  return records;
}

}  // namespace

std::vector<TableName> list_mysql_tables(Driver& driver) {
  const std::string current = driver.fetch("SELECT database()").at(0).at(0);
  std::vector<TableName> tables;
  for (const Record& table : driver.fetch(R"(
      SELECT table_schema, table_name, table_type LIKE '%VIEW',
             table_schema IN ('information_schema', 'mysql', 'performance_schema', 'sys')
      FROM information_schema.tables WHERE table_type <> 'SEQUENCE')")) {
    tables.push_back({.schema = table[0],
                      .name = table[1],
                      .is_view = table[2] == "1",
                      .is_visible = table[0] == current,
                      .is_system = table[3] == "1"});
  }
  return tables;
}

void describe_mysql_table(Driver& driver, TableInfo& table) {
  for (const Record& column :
       about_mysql_table(driver, table,
                         "column_name, is_nullable, data_type, column_type, collation_name, "
                         "character_set_name",
                         "columns", "ORDER BY ordinal_position")) {
    ColumnType type = mysql_type(column[2], column[3]);
    type.cast_name = column[5];
    const bool is_exact = has_exact_mysql_equality(type, column[4]);
    table.add_column({.name = column[0], .is_nullable = column[1] == "YES"},
                     {std::move(type), is_exact ? Equality::exact : Equality::opaque});
  }
  table.add_indexes(about_mysql_table(
      driver, table,
      "index_name, if(index_name = 'PRIMARY', 'primary', if(non_unique, '', 'unique')), "
      "column_name",
      "statistics", "AND index_type IN ('BTREE', 'HASH') ORDER BY index_name, seq_in_index"));
  table.add_foreign_keys(about_mysql_table(
      driver, table,
      "constraint_name, column_name, referenced_table_schema, referenced_table_name, "
      "referenced_column_name",
      "key_column_usage",
      "AND referenced_table_name IS NOT NULL ORDER BY constraint_name, ordinal_position"));
}

std::optional<std::uint64_t> estimate_mysql_rows(Driver& driver, const TableName& table) {
  const std::vector<Record> records = about_mysql_table(driver, table, "table_rows", "tables", "");
  return records.empty() ? std::nullopt : parse_row_count(records[0][0]);
}

}  // namespace xsparql::sql
