#include "compiler/mappings/join_planning.hpp"

#include <algorithm>
#include <set>

#include "compiler/mappings/sql_columns.hpp"

namespace xsparql::mappings {
namespace {

// Up to here, a hash table of a parent's keys is small, and faster than the database's index.
constexpr std::uint64_t most_hashed_rows = 1'000'000;

// A call may give another value each time, and a record's own blank node needs its position.
bool is_function_of_record(const Expression& expression) {
  return expression.kind != Expression::Kind::call &&
         expression.kind != Expression::Kind::own_blank;
}

bool reads_only(const Expression& expression, const std::set<std::string>& references) {
  if (expression.kind == Expression::Kind::reference) return references.contains(expression.text);
  return std::all_of(expression.operands.begin(), expression.operands.end(),
                     [&](const Expression& operand) { return reads_only(operand, references); });
}

std::string_view bare_type_name(std::string_view name) { return name.substr(0, name.find('(')); }

class JoinPlanner {
 public:
  JoinPlanner(const TriplesMap& child, const TriplesMap& parent, Databases* databases)
      : child_(child), parent_(parent), databases_(databases) {}

  JoinMethod choose(const Property& property) const {
    const std::vector<JoinKey> keys = join_keys(property);
    if (keys.empty() || !is_function_of_record(parent_.subject.value)) return JoinMethod::scan;
    if (finds_own_record(keys)) return JoinMethod::own_record;
    return suits_database(keys) ? JoinMethod::in_database : JoinMethod::scan;
  }

 private:
  bool is_known_table(const LogicalSource& source) const {
    return source.kind == LogicalSource::Kind::table && databases_ != nullptr;
  }

  std::string real_name(const TriplesMap& map, const std::string& reference) const {
    return find_column(map, reference, column_names(map.source, *databases_), *databases_);
  }

  // A source is joined to itself on the same columns, so each record finds itself. The others that
  // it finds add nothing if their subject is made of those columns alone, or if there are none.
  bool finds_own_record(const std::vector<JoinKey>& keys) const {
    const LogicalSource& source = child_.source;
    if (source != parent_.source || !source.is_flat()) return false;
    std::set<std::string> columns;
    for (const JoinKey& key : keys) {
      if (key.child != key.parent) return false;
      columns.insert(is_known_table(source) ? real_name(parent_, key.parent) : key.parent);
    }
    if (source.kind != LogicalSource::Kind::table)
      return reads_only(parent_.subject.value, columns);
    if (!is_known_table(source) || child_.standard != parent_.standard) return false;
    const sql::Table& table = table_of(source, *databases_);
    const auto is_covered = [&](const sql::Key& key) {
      return !key.empty() && std::all_of(key.begin(), key.end(),
                                         [&](const auto& name) { return columns.contains(name); });
    };
    return is_covered(table.primary_key) ||
           std::any_of(table.unique_keys.begin(), table.unique_keys.end(), is_covered);
  }

  // The alternative would be a statement for each row, if only the database can compare the keys,
  // or else a large hash table.
  bool suits_database(const std::vector<JoinKey>& keys) const {
    const LogicalSource& child = child_.source;
    const LogicalSource& parent = parent_.source;
    if (!is_known_table(child) || !is_known_table(parent) || child.database != parent.database ||
        !child.nulls.empty() || !parent.nulls.empty() ||
        !is_function_of_record(child_.subject.value)) {
      return false;
    }
    const auto children = select_keys(child_, keys, &JoinKey::child);
    const auto parents = select_keys(parent_, keys, &JoinKey::parent);
    bool is_opaque = false;
    bool is_indexed = false;
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const sql::ResultColumn& column = parents->columns()[i];
      // A database may refuse to compare two types, whereas a parameter is converted.
      if (bare_type_name(column.type_name) != bare_type_name(children->columns()[i].type_name))
        return false;
      is_opaque = is_opaque || column.equality == sql::Equality::opaque;
      is_indexed = is_indexed || column.is_indexed;
    }
    return is_opaque || (is_indexed && parents->estimated_rows() > most_hashed_rows);
  }

  std::unique_ptr<sql::Statement> select_keys(const TriplesMap& map,
                                              const std::vector<JoinKey>& keys,
                                              std::string JoinKey::* side) const {
    sql::Select select;
    for (const JoinKey& key : keys)
      select.columns.push_back(
          {.kind = sql::Expr::Kind::column, .path = {real_name(map, key.*side)}});
    const sql::TableRef table{.name = qualified_table(map.source)};
    return databases_->prepare(select, {&table, 1});
  }

  const TriplesMap& child_;
  const TriplesMap& parent_;
  Databases* databases_;
};

}  // namespace

std::vector<JoinKey> join_keys(const Property& property) {
  std::vector<JoinKey> keys;
  for (const Expression& condition : property.conditions) {
    if (!is_equality(condition)) return {};
    const bool is_swapped = condition.operands[0].reads_parent;
    const Expression& child = condition.operands[is_swapped ? 1 : 0];
    const Expression& parent = condition.operands[is_swapped ? 0 : 1];
    if (child.kind != Expression::Kind::reference || child.reads_parent || !parent.reads_parent)
      return {};
    keys.push_back({child.text, parent.text});
  }
  return keys;
}

JoinMethod plan_join(const TriplesMap& child, const Property& property, const TriplesMap& parent,
                     Databases* databases) {
  return JoinPlanner(child, parent, databases).choose(property);
}

}  // namespace xsparql::mappings
