#include "compiler/optimizer/sql_facts.hpp"

#include <algorithm>

#include "runtime/ir/sql_statements.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::optimizer {
namespace {

// Whether it selects columns alone, from tables that it names, so that each row stands by itself.
bool is_plain(const ir::SqlScan& scan) {
  const auto is_column = [](const sql::Expr& column) {
    return column.kind == sql::Expr::Kind::column;
  };
  return !scan.statement &&
         std::all_of(scan.select.columns.begin(), scan.select.columns.end(), is_column);
}

ColumnFacts facts_of(const sql::ResultColumn& result, std::size_t place, const sql::Table& table) {
  ColumnFacts facts{place, result.name};
  for (const sql::Column& column : table.columns) {
    if (column.name != result.name) continue;
    // CHAR pads, and a UUID has other spellings, so only the varying types of text count.
    const std::string type_name = ascii_lower(column.type_name);
    const bool is_text =
        column.datatype == Type::string &&
        (type_name.ends_with("text") || type_name.find("var") != std::string::npos);
    if (result.equality == sql::Equality::exact && (is_text || is_decimal(column.datatype)))
      facts.type = column.datatype;
    facts.is_nullable = column.is_nullable;
  }
  const sql::Key alone{result.name};
  facts.is_unique = table.primary_key == alone ||
                    std::count(table.unique_keys.begin(), table.unique_keys.end(), alone) != 0;
  return facts;
}

}  // namespace

std::optional<std::vector<ColumnFacts>> find_facts(const ir::SqlScan& scan,
                                                   const std::vector<sql::Expr>& columns,
                                                   Databases& databases) {
  const auto tables = ir::constant_tables(scan);
  if (!tables || !is_plain(scan) || scan.select.all_columns) return std::nullopt;
  try {
    const auto statement = databases.prepare({.columns = columns}, *tables);
    std::vector<ColumnFacts> facts;
    for (const sql::ResultColumn& result : statement->columns()) {
      for (std::size_t place = 0; place < tables->size(); ++place) {
        const sql::TableRef& reference = (*tables)[place];
        const sql::Table& table = databases.table(reference);
        if (result.table == (reference.alias.empty() ? table.name : reference.alias))
          facts.push_back(facts_of(result, place, table));
      }
    }
    return facts.size() == columns.size() ? std::optional(std::move(facts)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::optional<std::size_t> column_read_by(const ir::Expr& expr, const ir::SqlScan& scan) {
  const auto* read = expr.as<ir::Read>();
  const auto found = read == nullptr
                         ? scan.columns.end()
                         : std::find(scan.columns.begin(), scan.columns.end(), read->variable);
  return found == scan.columns.end() ? std::nullopt
                                     : std::optional<std::size_t>(found - scan.columns.begin());
}

}  // namespace xsparql::optimizer
