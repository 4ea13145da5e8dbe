#include <algorithm>
#include <set>

#include "compiler/mappings/readers.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/sql_query.hpp"

namespace xsparql::mappings {
namespace {

Expression column_reference(std::string_view name) { return reference_to(sql::quoted_name(name)); }

// The rows that one triples map reads.
struct TablePart {
  const sql::Table* table;
  bool has_null_keys = false;

  friend bool operator==(const TablePart&, const TablePart&) = default;
};

class DirectMapper {
 public:
  DirectMapper(Databases& databases, const std::string& base, NullKeys null_keys)
      : databases_(databases),
        catalogue_(databases.catalogue("")),
        base_(base),
        null_keys_(null_keys) {}

  Mapping map(std::span<const std::string> schemas) && {
    check_schemas(schemas);
    for (const sql::TableName& table : catalogue_.tables) {
      const bool is_chosen = schemas.empty()
                                 ? table.is_visible
                                 : std::count(schemas.begin(), schemas.end(), table.schema) != 0;
      if (!is_chosen || table.is_system) continue;
      chosen_schemas_.insert(table.schema);
      for (const TablePart& part : parts_of(describe(table.schema, table.name), {}))
        parts_.push_back(part);
    }
    // A table that is not chosen, but that a foreign key leads to, only names its rows.
    const std::size_t chosen = parts_.size();
    for (std::size_t i = 0; i < parts_.size(); ++i) {  // NOLINT(modernize-loop-convert)
      const TablePart part = parts_[i];
      mapping_.maps.push_back(row_map(part));
      if (i < chosen) add_properties(*part.table, mapping_.maps.back());
    }
    mapping_.prefixes.bind("xsd", vocabulary::xsd);
    return std::move(mapping_);
  }

 private:
  void check_schemas(std::span<const std::string> schemas) const {
    std::vector<std::string> known;
    for (const sql::TableName& table : catalogue_.tables) {
      if (!table.is_system && (known.empty() || known.back() != table.schema))
        known.push_back(table.schema);
    }
    for (const std::string& schema : schemas) {
      if (std::count(known.begin(), known.end(), schema) != 0) continue;
      throw Error("", "no table is in the schema {}", schema)
          .hint(hint_at(schema, known, "schemas"));
    }
  }

  const sql::Table& describe(const std::string& schema, const std::string& name) {
    const std::string start = schema.empty() ? "" : sql::quoted_name(schema) + '.';
    return databases_.table({.name = start + sql::quoted_name(name)});
  }

  // The standard knows of one schema. Where there are more, their names keep the tables apart.
  std::string relative_iri(const sql::Table& table) const {
    const bool is_plain = chosen_schemas_.size() == 1 && chosen_schemas_.contains(table.schema);
    return (is_plain ? "" : iri_safe(table.schema) + '/') + iri_safe(table.name);
  }

  // In the database's own quotes, for a query.
  std::string own_name(std::string_view name) const {
    if (catalogue_.product != sql::Product::mysql) return sql::quoted_name(name);
    std::string quoted = "`";
    for (const char c : name) quoted.append(c == '`' ? 2 : 1, c);
    return quoted + '`';
  }

  // The condition for a NULL in the primary key, outside some columns; empty if there can be none.
  std::string null_key_test(const sql::Table& table, const sql::Key& filled) const {
    std::string test;
    for (const sql::Column& column : table.columns) {
      const auto is_in = [&](const sql::Key& key) {
        return std::count(key.begin(), key.end(), column.name) != 0;
      };
      if (catalogue_.product == sql::Product::sqlite && column.is_nullable &&
          is_in(table.primary_key) && !is_in(filled))
        test += fmt::format("{}{} IS NULL", test.empty() ? "" : " OR ", own_name(column.name));
    }
    return test;
  }

  // Those that can have a row with values in all these columns.
  std::vector<TablePart> parts_of(const sql::Table& table, const sql::Key& filled) {
    const std::string test = null_key_test(table, filled);
    Context context({});
    const bool has_two =
        !test.empty() &&
        (null_keys_ == NullKeys::possible ||
         databases_
             .query(fmt::format("SELECT 1 FROM {} WHERE {}", own_name(table.name), test), context)
             ->next());
    if (!has_two) return {{&table}};
    return {{&table}, {&table, true}};
  }

  TriplesMap row_map(const TablePart& part) const {
    const sql::Table& table = *part.table;
    const std::string iri = relative_iri(table);
    TriplesMap map{.name =
                       percent_decode(iri) + (part.has_null_keys ? " with NULL in its key" : "")};
    const std::string schema = table.is_visible ? "" : sql::quoted_name(table.schema) + '.';
    map.source.location = schema + sql::quoted_name(table.name);
    if (table.primary_key.empty() || part.has_null_keys) {
      map.source = numbered_rows(table);
      if (part.has_null_keys) map.source.location += " WHERE " + null_key_test(table, {});
      map.subject = {
          pattern_of({iri + '-', ""}, {sql::quoted_name(map.source.row_number)}, TermType::blank),
          TermType::blank};
      return map;
    }
    std::vector<std::string> parts;
    std::vector<std::string> references;
    for (const std::string& column : table.primary_key) {
      parts.push_back((parts.empty() ? base_ + iri + '/' : ";") + iri_safe(column) + '=');
      references.push_back(sql::quoted_name(column));
    }
    parts.emplace_back();
    map.subject.value = pattern_of(parts, references, TermType::iri);
    return map;
  }

  // Each row of a keyless table is a blank node of its own, even if another is just like it. The
  // order gives a row that a foreign key can lead to the same number in every reading.
  LogicalSource numbered_rows(const sql::Table& table) const {
    std::string number = "row_number";
    const auto is_taken = [&](const sql::Column& each) {
      return sql::is_same_name(each.name, number);
    };
    while (std::any_of(table.columns.begin(), table.columns.end(), is_taken)) number += '_';
    std::string order;
    for (const sql::Key& key : table.unique_keys) {
      for (const std::string& column : key)
        order += (order.empty() ? "ORDER BY " : ", ") + own_name(column);
    }
    if (order.empty() && catalogue_.product == sql::Product::sql_server)
      order = "ORDER BY (SELECT NULL)";
    const std::string schema = table.is_visible ? "" : own_name(table.schema) + '.';
    return {.kind = LogicalSource::Kind::query,
            .location = fmt::format("SELECT t.*, ROW_NUMBER() OVER ({}) AS {} FROM {}{} t", order,
                                    own_name(number), schema, own_name(table.name)),
            .numbered_table = (table.is_visible ? "" : table.schema + '.') + table.name,
            .row_number = number};
  }

  void add_properties(const sql::Table& table, TriplesMap& map) {
    const std::string iri = base_ + relative_iri(table);
    map.properties.push_back({iri_constant(vocabulary::rdf_type), iri_constant(iri)});
    for (const sql::Column& column : table.columns) {
      map.properties.push_back({iri_constant(iri + '#' + iri_safe(column.name)),
                                {column_reference(column.name), TermType::literal}});
    }
    for (const sql::ForeignKey& key : table.foreign_keys) {
      Property link;
      std::string predicate = iri + "#ref-";
      for (std::size_t i = 0; i < key.columns.size(); ++i) {
        predicate += (i == 0 ? "" : ";") + iri_safe(key.columns[i]);
        link.conditions.push_back(
            equality_of(column_reference(key.columns[i]),
                        in_parent(column_reference(key.target_columns.at(i)))));
      }
      link.predicate = iri_constant(predicate);
      for (const TablePart& part :
           parts_of(describe(key.target_schema, key.target_table), key.target_columns)) {
        link.parent = position_of(part);
        map.properties.push_back(link);
      }
    }
  }

  std::size_t position_of(const TablePart& part) {
    const auto position = std::find(parts_.begin(), parts_.end(), part) - parts_.begin();
    if (position == std::ssize(parts_)) parts_.push_back(part);
    return static_cast<std::size_t>(position);
  }

  Databases& databases_;
  const sql::Catalogue& catalogue_;
  const std::string& base_;
  NullKeys null_keys_;
  std::set<std::string> chosen_schemas_;
  std::vector<TablePart> parts_;  // One for each triples map.
  Mapping mapping_;
};

}  // namespace

Mapping direct_mapping(Databases& databases, std::span<const std::string> schemas,
                       const std::string& base, NullKeys null_keys) {
  if (!is_absolute_iri(base)) throw Error("", "the base {} is not an absolute IRI", excerpt(base));
  return DirectMapper(databases, base, null_keys).map(schemas);
}

}  // namespace xsparql::mappings
