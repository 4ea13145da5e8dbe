#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/sql/row_element.hpp"
#include "runtime/model/axes.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

// Builds the documents that describe a database.
class CatalogueDocument {
 public:
  explicit CatalogueDocument(std::string_view root) {
    builder_.start_document();
    open(root);
  }

  void open(std::string_view name) { builder_.start_element(Name("", name)); }
  void close() { builder_.end_element(); }
  void text(std::string_view text) { builder_.text(text); }
  void attribute(std::string_view name, std::string_view value) {
    builder_.attribute(Name("", name), value);
  }
  Item finish() {
    close();
    builder_.end_document();
    return builder_.finish();
  }

 private:
  TreeBuilder builder_;
};

NodeOf<NodeKind::document> rdb_tables(const Call& call) {
  const sql::Catalogue& catalogue = call.context.services().databases->catalogue("");
  CatalogueDocument document("relations");
  for (const sql::TableName& table : catalogue.tables) {
    if (!table.is_visible || table.is_view || table.is_system) continue;
    document.open("relation");
    // Scripts paste these names into SQL, and MySQL reads double quotes as a string.
    const bool is_mysql = catalogue.product == sql::Product::mysql;
    document.text(is_mysql ? table.name : sql::quoted_name(table.name));
    document.close();
  }
  return document.finish();
}

void add_key_target(CatalogueDocument& document, const sql::ForeignKey& key, std::size_t index) {
  document.attribute("foreignKeyTable", sql::quoted_name(key.target_table));
  document.attribute("foreignKeyAttribute", sql::quoted_name(key.target_columns[index]));
}

void add_foreign_key(CatalogueDocument& document, const sql::ForeignKey& key) {
  document.open("foreignKey");
  for (std::size_t i = 0; i < key.columns.size(); ++i) {
    document.open("foreignKeyElem");
    document.attribute("name", sql::quoted_name(key.columns[i]));
    add_key_target(document, key, i);
    document.close();
  }
  document.close();
}

void add_table_column(CatalogueDocument& document, const sql::Table& table,
                      const sql::Column& column) {
  const auto position_in = [&](const sql::Key& key) {
    return static_cast<std::size_t>(std::find(key.begin(), key.end(), column.name) - key.begin());
  };
  document.open("column");
  document.attribute("name", sql::quoted_name(column.name));
  document.attribute("type", column.type_name);
  if (position_in(table.primary_key) < table.primary_key.size()) {
    document.attribute("primaryKey", "true");
  }
  for (const sql::ForeignKey& key : table.foreign_keys) {
    const std::size_t position = position_in(key.columns);
    if (position == key.columns.size()) continue;
    add_key_target(document, key, position);
    break;
  }
  document.close();
}

NodeOf<NodeKind::document> rdb_table_attributes(const Call& call, std::string_view name) {
  const sql::Table& table = call.context.services().databases->table({.name = std::string(name)});
  CatalogueDocument document("metadata");
  document.open("foreignKeys");
  for (const sql::ForeignKey& key : table.foreign_keys) add_foreign_key(document, key);
  document.close();
  document.open("columns");
  for (const sql::Column& column : table.columns) add_table_column(document, table, column);
  document.close();
  return document.finish();
}

std::optional<Node> cell_value(std::optional<Node> row, std::string_view column) {
  const std::optional<Node> cell = row ? find_cell(*row, column) : std::nullopt;
  if (!cell) return std::nullopt;
  std::optional<Node> text;
  walk(*cell, Axis::child, [&](Node child) {
    if (child.kind() == NodeKind::text) text = child;
    return text ? Flow::stop : Flow::more;
  });
  return text;
}

Many<Node> dump_row(Many<Node> row) { return row; }

}  // namespace

void add_sql_functions(FunctionLibrary& library) {
  library.add<rdb_tables>({.name = "xsparql:getRDBTables",
                           .summary = "Lists the tables of the default database, as a document.",
                           .effects = Effects::fresh});
  library.add<rdb_table_attributes>(
      {.name = "xsparql:getRDBTableAttributes",
       .summary = "Describes the columns and keys of a table, as a document.",
       .effects = Effects::fresh});
  library.add<cell_value>(
      {.name = "xsparql:value",
       .summary = "Gives the text node of a row's named column, or nothing for NULL."});
  library.add<dump_row>(
      {.name = "xsparql:dumpRow", .summary = "Gives the nodes of a row as they are."});
}

}  // namespace xsparql
