#include <algorithm>
#include <map>
#include <set>

#include "compiler/mappings/lowering.hpp"
#include "compiler/mappings/sql_columns.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::mappings {
namespace {

std::string_view leading_text(const TriplesMap& map) {
  return view_of(map.subject.value.operands.front().constant).text;
}

// Whether the values can be read back from what the template makes of them.
bool is_injective(const Expression& pattern) {
  const std::vector<Expression>& parts = pattern.operands;
  for (std::size_t i = 2; i + 1 < parts.size(); i += 2) {
    const std::string_view between = view_of(parts[i].constant).text;
    const bool is_escaped = pattern.escapes_for <= TermType::uri;
    if (!is_escaped || between.find_first_of("/;=,:#?&+") == std::string_view::npos) return false;
  }
  return true;
}

// Different integers or strings have different texts. Of other types, that is not certain.
bool is_spelled_exactly(const sql::Table& table, const std::string& name) {
  return std::any_of(table.columns.begin(), table.columns.end(), [&](const sql::Column& column) {
    return column.name == name &&
           (column.datatype == Type::integer || column.datatype == Type::string);
  });
}

bool has_subject_per_row(const TriplesMap& map, Databases& databases) {
  const Expression& subject = map.subject.value;
  if (!map.source.is_sql() || subject.kind != Expression::Kind::pattern || !is_injective(subject))
    return false;
  if (map.subject.type != TermType::blank && !has_scheme(leading_text(map))) return false;
  if (map.source.kind == LogicalSource::Kind::query)
    return !map.source.row_number.empty() &&
           unquoted_column(subject.operands[1].text) == map.source.row_number;

  const sql::Table& table = table_of(map.source, databases);
  const std::vector<std::string> names = column_names(map.source, databases);
  std::set<std::string> used;
  for (std::size_t i = 1; i < subject.operands.size(); i += 2)
    used.insert(find_column(map, subject.operands[i].text, names, databases));
  const auto is_covered = [&](const sql::Key& key) {
    return !key.empty() && std::all_of(key.begin(), key.end(), [&](const std::string& column) {
      return used.contains(column) && is_spelled_exactly(table, column);
    });
  };
  return is_covered(table.primary_key) ||
         std::any_of(table.unique_keys.begin(), table.unique_keys.end(), is_covered);
}

// For one row. A function may give a value twice, and two graph maps may give the same graph.
bool may_repeat(const Property& property, const TriplesMap& map) {
  std::vector<TermMap> terms = map.graphs;
  terms.insert(terms.end(), property.graphs.begin(), property.graphs.end());
  if (terms.size() > 1) return true;
  terms.push_back(property.object);
  for (const auto& qualifier : {property.object.language, property.object.datatype}) {
    if (qualifier) terms.push_back({*qualifier});
  }
  return std::any_of(terms.begin(), terms.end(),
                     [](const TermMap& term) { return term.value.kind == Expression::Kind::call; });
}

struct Origin {
  const TriplesMap* map;
  const Property* property;

  // Of a constant object; else zero-length.
  std::string_view object() const { return view_of(property->object.value.constant).text; }
};

bool may_coincide(const Origin& a, const Origin& b) {
  const std::string_view first = leading_text(*a.map);
  const std::string_view second = leading_text(*b.map);
  if (!first.starts_with(second) && !second.starts_with(first)) return false;
  return !has_scheme(a.object()) || !has_scheme(b.object()) || a.object() == b.object();
}

}  // namespace

// Each row has a subject of its own, each property gives it each object once, and no two properties
// can give the same statement. A join gives each parent row once, and so each of their subjects.
Distinctness find_distinctness(const Mapping& mapping, Databases& databases) {
  std::vector<bool> is_keyed;
  is_keyed.reserve(mapping.maps.size());
  for (const TriplesMap& map : mapping.maps)
    is_keyed.push_back(has_subject_per_row(map, databases));
  std::map<std::string_view, std::vector<Origin>> by_predicate;
  std::set<std::string_view> doubtful;
  for (std::size_t index = 0; index < mapping.maps.size(); ++index) {
    const TriplesMap& map = mapping.maps[index];
    for (const Property& property : map.properties) {
      const std::string_view predicate = view_of(property.predicate.value.constant).text;
      if (!has_scheme(predicate)) return {};
      std::vector<Origin>& others = by_predicate[predicate];
      const Origin origin{&map, &property};
      if (!is_keyed[index] || !is_keyed[property.parent.value_or(index)] ||
          may_repeat(property, map) ||
          std::any_of(others.begin(), others.end(),
                      [&](const Origin& other) { return may_coincide(origin, other); })) {
        doubtful.insert(predicate);
      } else {
        others.push_back(origin);
      }
    }
  }
  Distinctness found{.is_whole = doubtful.empty()};
  for (const auto& [predicate, origins] : by_predicate) {
    if (!doubtful.contains(predicate)) found.predicates.emplace_back(predicate);
  }
  return found;
}

}  // namespace xsparql::mappings
