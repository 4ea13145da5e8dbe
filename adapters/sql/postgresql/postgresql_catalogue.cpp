#include "adapters/sql/postgresql/postgresql_catalogue.hpp"

#include <array>

#include "adapters/sql/values/lexical.hpp"

namespace xsparql::sql {
namespace {

struct BuiltinType {
  std::uint32_t id;
  const char* name;
  Kind kind;
};

// These ids are part of the protocol, and never change.
constexpr std::array<BuiltinType, 19> builtin_types{{
    {16, "bool", Kind::boolean},
    {17, "bytea", Kind::binary},
    {19, "name", Kind::foreign},
    {20, "int8", Kind::integer},
    {21, "int2", Kind::integer},
    {23, "int4", Kind::integer},
    {25, "text", Kind::text},
    {26, "oid", Kind::foreign},
    {700, "float4", Kind::single_float},
    {701, "float8", Kind::double_float},
    {1042, "bpchar", Kind::padded_text},
    {1043, "varchar", Kind::text},
    {1082, "date", Kind::date},
    {1083, "time", Kind::time},
    {1114, "timestamp", Kind::timestamp},
    {1184, "timestamptz", Kind::zoned_timestamp},
    {1266, "timetz", Kind::zoned_time},
    {1700, "numeric", Kind::decimal},
    {2950, "uuid", Kind::uuid},
}};

// A domain counts as the type that it is built on, as it does in results.
constexpr const char* postgresql_columns = R"(
    WITH RECURSIVE typed AS (
      SELECT attnum, attname, attnotnull, attcollation, atttypid AS id
      FROM pg_catalog.pg_attribute
      WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped
      UNION ALL
      SELECT attnum, attname, attnotnull OR t.typnotnull, attcollation, t.typbasetype
      FROM typed JOIN pg_catalog.pg_type t ON t.oid = typed.id AND t.typtype = 'd')
    SELECT attname, attnotnull, id, t.typname, pg_catalog.format_type(id, -1),
           coalesce(c.collisdeterministic, true)
    FROM typed JOIN pg_catalog.pg_type t ON t.oid = typed.id AND t.typtype <> 'd'
    LEFT JOIN pg_catalog.pg_collation c ON c.oid = attcollation
    ORDER BY attnum)";

constexpr const char* postgresql_indexes = R"(
    SELECT i.indexrelid,
           CASE WHEN i.indisprimary THEN 'primary' WHEN i.indisunique THEN 'unique' END, a.attname
    FROM pg_catalog.pg_index i
    JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
    JOIN pg_catalog.pg_am m ON m.oid = c.relam AND m.amname IN ('btree', 'hash')
    CROSS JOIN unnest(i.indkey) WITH ORDINALITY part(attnum, position)
    LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = part.attnum
    WHERE i.indrelid = $1::regclass AND i.indisvalid AND i.indpred IS NULL
      AND part.position <= i.indnkeyatts
    ORDER BY i.indexrelid, part.position)";

// A key to a partitioned table has a copy for each partition, which is left out.
constexpr const char* postgresql_foreign_keys = R"(
    SELECT k.oid, a.attname, n.nspname, c.relname, b.attname
    FROM pg_catalog.pg_constraint k
    CROSS JOIN unnest(k.conkey, k.confkey) WITH ORDINALITY part(own, target, position)
    JOIN pg_catalog.pg_attribute a ON a.attrelid = k.conrelid AND a.attnum = part.own
    JOIN pg_catalog.pg_attribute b ON b.attrelid = k.confrelid AND b.attnum = part.target
    JOIN pg_catalog.pg_class c ON c.oid = k.confrelid
    JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    WHERE k.conrelid = $1::regclass AND k.contype = 'f' AND NOT EXISTS (
      SELECT FROM pg_catalog.pg_constraint p WHERE p.oid = k.conparentid AND p.conrelid = k.conrelid)
    ORDER BY k.oid, part.position)";

// Floats have two zeros, a time may be 24:00, and a foreign type has an `=` of its own.
bool has_exact_postgresql_equality(Kind kind) {
  return kind != Kind::single_float && kind != Kind::double_float && kind != Kind::time &&
         kind != Kind::zoned_time && kind != Kind::foreign;
}

}  // namespace

std::optional<ColumnType> builtin_postgresql_type(std::uint32_t id) {
  for (const BuiltinType& type : builtin_types) {
    if (type.id == id) return ColumnType{.kind = type.kind, .name = type.name};
  }
  return std::nullopt;
}

ColumnType look_up_postgresql_type(Driver& driver, std::uint32_t id) {
  // The result's own type must be one that needs no look-up.
  const std::vector<Record> names = driver.fetch(
      "SELECT typname::text FROM pg_catalog.pg_type WHERE oid = $1::oid", {std::to_string(id)});
  return {.kind = Kind::foreign, .name = names.empty() ? "" : names[0][0]};
}

std::vector<TableName> list_postgresql_tables(Driver& driver) {
  std::vector<TableName> tables;
  for (const Record& table : driver.fetch(R"(
      SELECT n.nspname, c.relname, c.relkind IN ('v', 'm'), pg_catalog.pg_table_is_visible(c.oid),
             c.relispartition OR n.nspname ~ '^pg_' OR n.nspname = 'information_schema'
      FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm'))")) {
    tables.push_back({.schema = table[0],
                      .name = table[1],
                      .is_view = table[2] == "t",
                      .is_visible = table[3] == "t",
                      .is_system = table[4] == "t"});
  }
  return tables;
}

void describe_postgresql_table(Driver& driver, TableInfo& table) {
  const std::string name = quoted_name(table.schema) + '.' + quoted_name(table.name);
  for (const Record& column : driver.fetch(postgresql_columns, {name})) {
    const auto id = static_cast<std::uint32_t>(parse_int64(column[2]).value_or(0));
    ColumnType type = builtin_postgresql_type(id).value_or(ColumnType{Kind::foreign, column[3]});
    type.cast_name = column[4];
    const bool is_exact = has_exact_postgresql_equality(type.kind) && column[5] == "t";
    table.add_column({.name = column[0], .is_nullable = column[1] == "f"},
                     {std::move(type), is_exact ? Equality::exact : Equality::opaque});
  }
  table.add_indexes(driver.fetch(postgresql_indexes, {name}));
  table.add_foreign_keys(driver.fetch(postgresql_foreign_keys, {name}));
}

}  // namespace xsparql::sql
