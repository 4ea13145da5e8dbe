#include "compiler/mappings/sql_columns.hpp"

#include <algorithm>
#include <set>

#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::mappings {
namespace {

std::vector<std::string> result_columns(const std::string& query, const LogicalSource& source,
                                        Databases& databases) {
  Context context({});
  const std::unique_ptr<sql::Rows> rows = databases.query_in(source.database, query, context);
  rows->next();
  std::vector<std::string> names;
  for (const sql::ResultColumn& column : rows->columns()) names.push_back(column.name);
  return names;
}

// A condition that never holds spares the database the query's work.
std::vector<std::string> query_columns(const LogicalSource& source, Databases& databases) {
  const std::string& query = source.location;
  const std::string_view body =
      std::string_view(query).substr(0, query.find_last_not_of("; \t\r\n") + 1);
  std::vector<std::string> names;
  try {
    names = result_columns(fmt::format("SELECT * FROM (\n{}\n) probe WHERE 1 = 0", body), source,
                           databases);
  } catch (const FatalError&) {
    throw;
  } catch (const Error&) {
    // Not every query can stand inside another, and a wrong one should get its own message.
    return result_columns(query, source, databases);
  }
  // SQLite renames the second `a` of an inner query to `a:1`.
  const auto may_be_renamed = [](const std::string& name) {
    return name.find(':') != std::string::npos;
  };
  return std::any_of(names.begin(), names.end(), may_be_renamed)
             ? result_columns(query, source, databases)
             : names;
}

bool is_delimited(std::string_view name) {
  return name.size() > 2 && (name.front() == '"' || name.front() == '`') &&
         name.back() == name.front();
}

std::string folded(std::string_view name, sql::Folding folding) {
  std::string text = ascii_lower(name);
  for (char& c : text) {
    if (folding == sql::Folding::upper && c >= 'a' && c <= 'z')
      c = static_cast<char>(c - 'a' + 'A');
  }
  return text;
}

}  // namespace

std::string qualified_table(const LogicalSource& source) {
  std::string name = source.location;
  // Mappings for MySQL and SQL Server have those products' own quotes.
  if (name.find('"') == std::string::npos)
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == '`' || c == '[' || c == ']'; }, '"');
  return (source.database.empty() ? "" : sql::quoted_name(source.database) + '.') + name;
}

const sql::Table& table_of(const LogicalSource& source, Databases& databases) {
  databases.catalogue(source.database);  // Or else a missing database would pass for a schema.
  return databases.table({.name = qualified_table(source)});
}

std::vector<std::string> column_names(const LogicalSource& source, Databases& databases) {
  std::vector<std::string> names;
  if (source.kind == LogicalSource::Kind::table) {
    for (const sql::Column& column : table_of(source, databases).columns)
      names.push_back(column.name);
    return names;
  }
  names = query_columns(source, databases);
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
  // Against a query's columns, the W3C's tests and other engines take a name as it is written.
  const sql::Folding folding = databases.catalogue(map.source.database).folding;
  const bool minds_case = map.standard == Standard::r2rml && folding != sql::Folding::none;
  const bool is_folded = minds_case && is_table && !is_delimited(reference);
  const std::string name = is_folded ? folded(reference, folding) : unquoted_column(reference);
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
