#include "compiler/mappings/lowering.hpp"

#include <algorithm>

#include "compiler/mappings/term_maps.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::mappings {
namespace {

bool reads_parent(const Expression& expression) {
  return expression.reads_parent ||
         std::any_of(expression.operands.begin(), expression.operands.end(), reads_parent);
}

std::string source_iri(const TriplesMap& map, std::string_view base) {
  const LogicalSource& source = map.source;
  if (!source.is_sql()) return resolve_uri(escape_iri(source.location), base);
  std::string table =
      source.kind == LogicalSource::Kind::table ? source.location : source.numbered_table;
  std::erase(table, '"');
  if (!table.empty() && !source.database.empty()) table = source.database + '.' + table;
  return table.empty() ? "urn:sql:query:" + iri_safe(map.name) : "urn:sql:table:" + iri_safe(table);
}

JoinMethod join_method(const TriplesMap& map, const Property& property, const Unit& unit) {
  if (!property.parent || !unit.target.plans_joins) return JoinMethod::scan;
  return plan_join(map, property, unit.mapping.maps[*property.parent], unit.settings.databases);
}

// One loop over the source, which makes all the statements of a record before it reads the next.
class TriplesMapLowerer {
 public:
  TriplesMapLowerer(const TriplesMap& map, Unit& unit)
      : map_(map), span_(map.span), unit_(unit), scan_(map, Scan::Role::own, unit) {}

  ir::Expr lower(std::span<const Property* const> properties) && {
    ir::Plan head = bind_subject();
    std::vector<ir::Expr> statements;
    for (const Property* property : properties) {
      statements.push_back(property->parent
                               ? join(*property, unit_.mapping.maps[*property->parent])
                               : statements_of(*property, object_of(*property), provenance(map_)));
    }
    ir::Plan plan = std::move(scan_).plan();
    lowering::append(plan, std::move(head));
    return lowering::loop(span_, std::move(plan), lowering::concat(span_, std::move(statements)));
  }

  ir::Expr lower_database_join(const Property& property) && {
    ir::Plan head = bind_subject();
    const TriplesMap& parent = unit_.mapping.maps[property.parent.value()];
    Scan other(parent, Scan::Role::parent, unit_);
    ir::Expr statements = link(property, parent, other);
    ir::Plan plan = std::move(scan_).plan_with(std::move(other), join_keys(property));
    lowering::append(plan, std::move(head));
    return lowering::loop(span_, std::move(plan), std::move(statements));
  }

 private:
  ir::Plan bind_subject() {
    ir::Plan head;
    subject_ = scan_.lowerer().add_let(head, "subject", TermLowerer(scan_).terms(map_.subject));
    lowering::add_select(head, lowering::exists(lowering::read(span_, subject_)));
    return head;
  }

  ir::Expr object_of(const Property& property) {
    const TermMap& object = property.object;
    if (object.value.kind == Expression::Kind::own_blank)
      return scan_.lowerer().call("op:fresh-blank", span_);
    return TermLowerer(scan_).terms(object);
  }

  Item provenance(const TriplesMap& map) const {
    if (!unit_.target.marks_sources) return {};
    constexpr std::array<std::string_view, 2> pieces;
    const std::array values{iri_item(source_iri(map, unit_.module.statics->base_uri))};
    return annotations::parse(pieces, values, {&annotations::named_domain("provenance")});
  }

  ir::Expr statements_of(const Property& property, ir::Expr object, const Item& annotation) {
    ir::AddStatement statement{lowering::read(span_, subject_),
                               TermLowerer(scan_).terms(property.predicate), std::move(object)};
    if (!annotation.is_absent()) statement.annotation = lowering::constant(span_, annotation);
    std::vector<ir::Expr> graphs;
    for (const std::vector<TermMap>* maps : {&map_.graphs, &property.graphs}) {
      for (const TermMap& graph : *maps) graphs.push_back(TermLowerer(scan_).terms(graph));
    }
    if (graphs.empty()) return {span_, std::move(statement)};
    // The object is made once for all graphs, as it may be a new blank node.
    lowering::Lowerer& lowerer = scan_.lowerer();
    ir::Plan plan;
    statement.object =
        lowering::read(span_, lowerer.add_let(plan, "object", std::move(statement.object)));
    const ir::Variable graph =
        lowerer.add_for(plan, "graph", lowering::concat(span_, std::move(graphs)));
    statement.graph = lowerer.call("op:target-graph", span_, lowering::read(span_, graph));
    return lowering::loop(span_, std::move(plan), {span_, std::move(statement)});
  }

  // To the subject that the parent makes of a scan's record.
  ir::Expr link(const Property& property, const TriplesMap& parent, Scan& scan) {
    return statements_of(property, TermLowerer(parent, scan).terms(parent.subject),
                         annotations::otimes(provenance(map_), provenance(parent)));
  }

  // A record whose key has no value does not even find itself.
  ir::Expr link_to_own_record(const Property& property, const TriplesMap& parent) {
    ir::Plan tests;
    for (const JoinKey& key : join_keys(property))
      lowering::add_select(tests, lowering::exists(scan_.field(key.child)));
    return lowering::loop(span_, std::move(tests), link(property, parent, scan_));
  }

  ir::Expr join(const Property& property, const TriplesMap& parent) {
    if (join_method(map_, property, unit_) == JoinMethod::own_record)
      return link_to_own_record(property, parent);
    if (property.conditions.empty() && parent.source == map_.source)
      return statements_of(property, TermLowerer(parent, scan_).terms(parent.subject),
                           provenance(map_));
    if (property.conditions.empty() && map_.standard != Standard::legacy_rml) {
      throw Error("", "the parent {} has another source, so it needs a join condition",
                  parent.name);
    }
    Scan other(parent, Scan::Role::parent, unit_);
    ir::Plan tests;
    for (const Expression& condition : property.conditions) add_condition(condition, other, tests);
    ir::Expr statements = link(property, parent, other);
    ir::Plan plan = std::move(other).plan();
    lowering::append(plan, std::move(tests));
    return lowering::loop(span_, std::move(plan), std::move(statements));
  }

  void add_condition(const Expression& condition, Scan& parent, ir::Plan& tests) {
    if (function_name(condition) == "grel:boolean_and") {
      for (const Expression& operand : condition.operands) add_condition(operand, parent, tests);
    } else if (!push_into_table(condition, parent)) {
      lowering::add_select(tests, TermLowerer(scan_, &parent).condition(condition));
    }
  }

  // As R2RML has it, the database says which values of a table's column are equal.
  bool push_into_table(const Expression& condition, Scan& parent) {
    const LogicalSource& table = parent.map().source;
    if (!is_equality(condition) || table.kind != LogicalSource::Kind::table ||
        !table.nulls.empty() || !map_.source.is_flat()) {
      return false;
    }
    const bool is_swapped = condition.operands[0].reads_parent;
    const Expression& value = condition.operands[is_swapped ? 1 : 0];
    const Expression& column = condition.operands[is_swapped ? 0 : 1];
    if (!column.reads_parent || reads_parent(value) || value.kind == Expression::Kind::call)
      return false;
    parent.require(column.text, TermLowerer(scan_).values(value));
    return true;
  }

  const TriplesMap& map_;
  SourceSpan span_;
  Unit& unit_;
  Scan scan_;
  ir::Variable subject_{};
};

void add_loops_of(const TriplesMap& map, Unit& unit, std::vector<ir::Expr>& loops) {
  std::vector<const Property*> by_record;
  std::vector<const Property*> by_database;
  for (const Property& property : map.properties) {
    const bool is_apart = join_method(map, property, unit) == JoinMethod::in_database;
    (is_apart ? by_database : by_record).push_back(&property);
  }
  if (!by_record.empty()) loops.push_back(TriplesMapLowerer(map, unit).lower(by_record));
  for (const Property* property : by_database)
    loops.push_back(TriplesMapLowerer(map, unit).lower_database_join(*property));
}

void for_each_map(const Mapping& mapping, absl::FunctionRef<void(const TriplesMap&)> action) {
  for (const TriplesMap& map : mapping.maps) {
    try {
      action(map);
    } catch (const FatalError&) {
      throw;
    } catch (const Error& error) {
      throw within(map, error);
    }
  }
}

}  // namespace

ir::Program lower(const Mapping& mapping, const Target& target, analysis::ModuleSet& modules,
                  const lowering::Settings& settings) {
  ir::Program program = lowering::lower(modules, settings);
  const analysis::Symbols symbols(modules);
  Unit unit{mapping, target, program, symbols, modules.main(), settings};
  // First, so that a fault in a subject is found at its own map and not at one that joins to it.
  for_each_map(mapping, [&](const TriplesMap& map) {
    Scan scan(map, Scan::Role::own, unit);
    TermLowerer(scan).terms(map.subject);
  });
  std::vector<ir::Expr> loops;
  for_each_map(mapping, [&](const TriplesMap& map) { add_loops_of(map, unit, loops); });
  program.body = {{}, ir::NewGraph{lowering::concat({}, std::move(loops)), modules.main().statics}};
  return program;
}

}  // namespace xsparql::mappings
