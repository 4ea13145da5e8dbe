#include "compiler/mappings/sql_columns.hpp"

#include <algorithm>
#include <set>

#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::mappings {
namespace {

std::vector<std::string> result_columns(const std::string& query, Databases& databases) {
  Context context({});
  const std::unique_ptr<sql::Rows> rows = databases.query(query, context);
  rows->next();
  std::vector<std::string> names;
  for (const sql::ResultColumn& column : rows->columns()) names.push_back(column.name);
  return names;
}

// A condition that never holds spares the database the query's work.
std::vector<std::string> query_columns(const std::string& query, Databases& databases) {
  const std::string_view body =
      std::string_view(query).substr(0, query.find_last_not_of("; \t\r\n") + 1);
  std::vector<std::string> names;
  try {
    names =
        result_columns(fmt::format("SELECT * FROM (\n{}\n) probe WHERE 1 = 0", body), databases);
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    // Not every query can stand inside another, and a wrong one should get its own message.
    return result_columns(query, databases);
  }
  // SQLite renames the second `a` of an inner query to `a:1`.
  const auto may_be_renamed = [](const std::string& name) {
    return name.find(':') != std::string::npos;
  };
  return std::any_of(names.begin(), names.end(), may_be_renamed) ? result_columns(query, databases)
                                                                 : names;
}

bool is_delimited(std::string_view name) {
  return name.size() > 2 && (name.front() == '"' || name.front() == '`') &&
         name.back() == name.front();
}

}  // namespace

std::vector<std::string> column_names(const LogicalSource& source, Databases& databases) {
  std::vector<std::string> names;
  if (source.kind == LogicalSource::Kind::table) {
    for (const sql::Column& column : databases.table({.name = source.location}).columns)
      names.push_back(column.name);
    return names;
  }
  names = query_columns(source.location, databases);
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (seen.insert(name).second) continue;
    throw Error("", "the query has two columns called {}", name).hint("rename one with AS");
  }
  return names;
}

std::string unquoted_column(std::string_view reference) {
  if (!is_delimited(reference)) return std::string(reference);
  std::string name;
  for (std::size_t at = 1; at + 1 < reference.size(); ++at) {
    name += reference[at];
    if (reference[at] == reference.front() && reference[at + 1] == reference.front()) ++at;
  }
  return name;
}

const std::string& find_column(const TriplesMap& map, std::string_view reference,
                               const std::vector<std::string>& names, Databases& databases) {
  const bool is_table = map.source.kind == LogicalSource::Kind::table;
  // Only PostgreSQL tells names apart by case. Against a query's columns, the W3C's tests and other
  // engines take a name as it is written.
  const bool minds_case = map.standard == Standard::r2rml &&
                          databases.catalogue("").product == sql::Product::postgresql;
  const bool is_folded = minds_case && is_table && !is_delimited(reference);
  const std::string name = is_folded ? ascii_lower(reference) : unquoted_column(reference);
  if (const auto exact = std::find(names.begin(), names.end(), name); exact != names.end())
    return *exact;
  const auto loose = std::find_if(names.begin(), names.end(), [&](const std::string& each) {
    return sql::is_same_name(each, name);
  });
  if (loose != names.end() && !is_folded && !(minds_case && is_delimited(reference))) return *loose;
  throw Error("", "{} has no column {}",
              is_table ? "the table " + map.source.location : "the query", reference)
      .hint(loose == names.end()
                ? hint_at(name, names, "columns")
                : fmt::format("did you mean {}? Only a name in quotes keeps its case",
                              sql::quoted_name(*loose)));
}

}  // namespace xsparql::mappings
