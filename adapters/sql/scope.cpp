#include "adapters/sql/scope.hpp"

#include <algorithm>

#include "adapters/sql/names.hpp"

namespace xsparql::sql {
namespace {

// Whether the parts before a column's name mean this table. An alias hides the table's own name.
bool is_qualified_by(const Source& source, std::span<const std::string> parts, SameName same) {
  if (parts.empty()) return true;
  if (!same(source.name(), parts.back())) return false;
  if (parts.size() == 1) return true;
  if (!source.alias.empty() || parts.size() > 3) return false;
  const bool has_database = same(source.database, parts.front());
  const bool has_schema = same(source.table->schema, parts[parts.size() - 2]);
  return parts.size() == 2 ? has_database || has_schema : has_database && has_schema;
}

std::span<const std::string> qualifier_of(const Expr& column) {
  return std::span(column.path).first(column.path.size() - 1);
}

}  // namespace

Scope::Scope(std::vector<Source> sources) : sources_(std::move(sources)) {
  for (std::size_t at = 0; at < sources_.size(); ++at) {
    const Source& source = sources_[at];
    for (const Source& earlier : std::span(sources_).first(at)) {
      const bool differ_by_schema =
          earlier.table != source.table && earlier.alias.empty() && source.alias.empty();
      if (earlier.name() != source.name() || differ_by_schema) continue;
      throw Error("", "two tables of this clause are called {}", source.name())
          .at(source.span)
          .hint("give each an alias of its own");
    }
    for (std::size_t i = 0; i < source.table->columns.size(); ++i) columns_.push_back({at, i});
  }
}

const std::string& Scope::name(BoundColumn column) const {
  return source(column).table->columns[column.index].name;
}

const ColumnTraits& Scope::traits(BoundColumn column) const {
  return source(column).table->traits[column.index];
}

std::string Scope::qualified(BoundColumn column) const {
  return source(column).name() + '.' + name(column);
}

BoundColumn Scope::find(const Expr& column) const {
  const auto sources = find_by_name(sources_, [&](const Source& source, SameName same) {
    return is_qualified_by(source, qualifier_of(column), same);
  });
  const auto found = find_by_name(columns_, [&](BoundColumn candidate, SameName same) {
    return same(name(candidate), column.path.back()) &&
           std::find(sources.begin(), sources.end(), &source(candidate)) != sources.end();
  });
  if (found.empty()) throw unknown_column(column).at(column.span);
  if (found.size() == 1) return *found.front();
  const std::string first = qualified(*found[0]);
  const std::string second = qualified(*found[1]);
  throw Error("", "the column name {} is ambiguous", join_names(column.path, "."))
      .at(column.span)
      .hint(first == second ? "give each table an alias of its own"
                            : fmt::format("write {} or {}", first, second));
}

Error Scope::unknown_column(const Expr& column) const {
  const std::span<const std::string> qualifier = qualifier_of(column);
  std::vector<std::string> tables;
  std::vector<std::string> names;
  for (const Source& source : sources_) {
    if (!is_qualified_by(source, qualifier, &is_same_name)) continue;
    tables.push_back(source.table->name);
    for (const Column& candidate : source.table->columns) names.push_back(candidate.name);
  }
  if (!tables.empty()) {
    return Error("", "unknown column {} in {}", column.path.back(), join_names(tables, ", "))
        .hint(hint_at_names(column.path.back(), names, "columns"));
  }
  for (const Source& source : sources_) names.push_back(source.name());
  const std::string written = join_names(qualifier, ".");
  return Error("", "no table of this clause is called {}", written)
      .hint(hint_at_names(written, names, "tables"));
}

}  // namespace xsparql::sql
