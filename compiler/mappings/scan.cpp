#include "compiler/mappings/scan.hpp"

#include <algorithm>

#include "compiler/mappings/sql_columns.hpp"
#include "compiler/mappings/xml_streaming.hpp"
#include "runtime/functions/mappings/json_path.hpp"

namespace xsparql::mappings {

using lowering::FocusVariables;
using lowering::read;
using lowering::text;

lowering::Lowerer& Unit::lowerer_for(const TriplesMap& map) {
  const auto [entry, is_new] = lowerers.try_emplace(&map, program, symbols, module, settings);
  lowering::Lowerer& lowerer = entry->second;
  if (!is_new) return lowerer;
  StaticContext statics = lowerer.statics();
  statics.rdf_base = map.base.empty() ? target.base : map.base;
  // The older languages have no other way to give XPath a prefix.
  for (const auto& [prefix, iri] : mapping.prefixes.bindings()) {
    if (!prefix.empty() && !statics.namespaces.find(prefix)) statics.namespaces.bind(prefix, iri);
  }
  for (const auto& [prefix, iri] : map.source.namespaces) statics.namespaces.bind(prefix, iri);
  lowerer.enter(statics);
  return lowerer;
}

ast::Expr Unit::parse_xpath(std::string name, std::string text) const {
  const SourceFile& file = program.sources.emplace_back(std::move(name), "", std::move(text));
  ast::Module parsed = syntax::parse(file, syntax::Dialect::xquery);
  if (!parsed.body || !parsed.declarations.empty())
    throw Error("", "{} is not XPath", excerpt(file.text()));
  return std::move(*parsed.body);
}

Scan::Scan(const TriplesMap& map, Role role, Unit& unit)
    : map_(map),
      source_(map.source),
      span_(map.span),
      role_(role),
      unit_(unit),
      lowerer_(unit.lowerer_for(map)) {
  if (source_.location.empty()) throw Error("", "no table, query or file is named as the source");
  Databases* databases = unit.settings.databases;
  if (!source_.is_sql() || databases == nullptr) return;
  const auto [known, is_new] = unit.columns.try_emplace({source_.database, source_.location});
  if (is_new) known->second = column_names(source_, *databases);
  columns_ = known->second;
}

std::string Scan::column(const std::string& reference) {
  if (Databases* databases = unit_.settings.databases)
    return find_column(map_, reference, columns_, *databases);
  std::string name = unquoted_column(reference);
  if (std::count(columns_.begin(), columns_.end(), name) == 0) columns_.push_back(name);
  return name;
}

ir::Expr Scan::field(const std::string& reference) {
  if (source_.kind == LogicalSource::Kind::json) json::parse_path(reference);
  const std::string name = source_.is_sql() ? column(reference) : reference;
  const auto [found, is_new] = field_variables_.try_emplace(name);
  if (is_new) {
    const ir::Shape shape{.occurrence = source_.is_flat() ? Occurrence::optional : Occurrence::any};
    found->second = lowerer_.add_variable(name, shape);
    fields_.push_back({name, found->second});
  }
  ir::Expr value = read(span_, found->second);
  // The readers of CSV and JSON know the null markers themselves.
  const bool is_filtered = source_.is_sql() && !source_.nulls.empty();
  return is_filtered ? lowerer_.call("op:values", span_, std::move(value), texts(source_.nulls))
                     : value;
}

ir::Expr Scan::position() {
  if (source_.is_sql() && role_ == Role::parent) {
    throw Error("", "a join cannot find the blank node of a row of {} again", rule_name(map_))
        .hint("give that subject map a template over the table's key");
  }
  if (!position_) position_ = lowerer_.add_variable("position", ir::Shape::one(Type::integer));
  return read(span_, *position_);
}

void Scan::require(const std::string& reference, ir::Expr value) {
  using Kind = sql::Expr::Kind;
  sql::Expr left{.kind = Kind::column, .span = span_, .path = {column(reference)}};
  sql::Expr right{.kind = Kind::parameter, .span = span_, .parameter = sql_.parameters.size()};
  sql_.parameters.push_back(std::move(value));
  sql_.select.conditions.push_back(
      {.kind = Kind::comparison, .span = span_, .operands = {std::move(left), std::move(right)}});
}

ir::Plan Scan::plan() && {
  std::vector<ir::Expr> cited = citation();
  ir::Plan plan;
  if (source_.is_sql()) {
    scan_database(plan);
    add_citation(plan, std::move(cited));
  } else if (source_.kind == LogicalSource::Kind::xml) {
    scan_xml(plan, std::move(cited));
  } else {
    scan_records(plan);
  }
  return plan;
}

ir::Plan Scan::plan_with(Scan parent, const std::vector<JoinKey>& keys) && {
  using Kind = sql::Expr::Kind;
  std::vector<ir::Expr> cited = may_fail_ ? citation_by_key() : std::vector<ir::Expr>();
  add_table(sql_, "child");
  parent.add_table(sql_, "parent");
  for (const JoinKey& key : keys) {
    // On the left, as SQLite compares by the collation of that side.
    sql::Expr left{
        .kind = Kind::column, .span = span_, .path = {"parent", parent.column(key.parent)}};
    sql::Expr right{.kind = Kind::column, .span = span_, .path = {"child", column(key.child)}};
    sql_.select.conditions.push_back(
        {.kind = Kind::comparison, .span = span_, .operands = {std::move(left), std::move(right)}});
  }
  ir::Plan plan;
  plan.emplace_back(span_, std::move(sql_));
  add_citation(plan, std::move(cited));
  return plan;
}

std::vector<ir::Expr> Scan::citation_by_key() {
  Databases* databases = unit_.settings.databases;
  if (source_.kind != LogicalSource::Kind::table || databases == nullptr) return {};
  const sql::Table& table = table_of(source_, *databases);
  std::vector<ir::Expr> parts;
  for (const std::string& name : table.primary_key) {
    const std::string start =
        parts.empty() ? fmt::format("table {}, row with", table.name) : " and";
    parts.push_back(text(span_, fmt::format("{} {} = ", start, name)));
    parts.push_back(field(sql::quoted_name(name)));
  }
  return parts;
}

// The readers of other sources know their lines themselves.
std::vector<ir::Expr> Scan::citation() {
  if (role_ == Role::parent) return {};
  if (source_.kind == LogicalSource::Kind::xml)
    return lowering::list_of(text(span_, source_.location + ", record "), position());
  if (!source_.is_sql() || !may_fail_) return {};
  if (std::vector<ir::Expr> parts = citation_by_key(); !parts.empty()) return parts;
  const std::string whole = source_.kind == LogicalSource::Kind::table
                                ? "table " + unquoted_column(source_.location)
                                : "the query of " + map_.name;
  return lowering::list_of(text(span_, whole + ", row "), position());
}

void Scan::add_citation(ir::Plan& plan, std::vector<ir::Expr> parts) {
  if (!parts.empty())
    lowerer_.add_for(plan, "cited", lowerer_.call("op:cite", span_, std::move(parts)));
}

ir::Expr Scan::texts(const std::vector<std::string>& strings) const {
  Sequence items;
  for (const std::string& string : strings) items.push_back(Item::string(string));
  return lowering::constant(span_, std::move(items));
}

std::vector<std::string> Scan::references() const {
  std::vector<std::string> all;
  all.reserve(fields_.size());
  for (const Field& field : fields_) all.push_back(field.reference);
  return all;
}

void Scan::add_table(ir::SqlScan& scan, std::string_view alias) const {
  scan.tables.push_back({text(span_, qualified_table(source_)),
                         alias.empty() ? lowering::nothing(span_) : text(span_, alias)});
  for (const Field& field : fields_) {
    sql::Expr selected{.kind = sql::Expr::Kind::column, .span = span_, .path = {field.reference}};
    if (!alias.empty()) selected.path.emplace(selected.path.begin(), alias);
    scan.select.columns.push_back(std::move(selected));
    scan.columns.push_back(field.variable);
  }
}

void Scan::scan_database(ir::Plan& plan) {
  if (source_.kind == LogicalSource::Kind::table) {
    add_table(sql_, "");
  } else {
    sql_.database = source_.database;
    sql_.statement = text(span_, source_.location);
    for (const std::string& name : columns_) {
      const auto found = field_variables_.find(name);
      sql_.columns.push_back(found == field_variables_.end() ? lowerer_.add_variable(name)
                                                             : found->second);
    }
  }
  plan.emplace_back(span_, std::move(sql_));
  if (position_) plan.emplace_back(span_, ir::Ordinal{*position_});
}

ir::Expr Scan::records() {
  std::vector<ir::Expr> arguments =
      lowering::list_of(text(span_, source_.location), texts(references()), texts(source_.nulls),
                        text(span_, source_.encoding), text(span_, rule_name(map_)));
  if (source_.kind == LogicalSource::Kind::csv) {
    std::vector<std::string> options;
    if (!source_.delimiter.empty()) options = {"delimiter", source_.delimiter};
    for (const auto& [name, value] : source_.csv_options)
      options.insert(options.end(), {name, value});
    arguments.push_back(texts(options));
    return lowerer_.call("op:csv-records", span_, std::move(arguments));
  }
  arguments.push_back(text(span_, source_.iterator));
  const bool is_json = source_.kind == LogicalSource::Kind::json;
  arguments.push_back(lowering::constant(
      span_, Item::boolean(is_json ? map_.standard == Standard::rml : source_.is_endpoint)));
  return lowerer_.call(is_json ? "op:json-records" : "op:sparql-records", span_,
                       std::move(arguments));
}

void Scan::scan_records(ir::Plan& plan) {
  const ir::Variable record = lowerer_.add_variable("record", ir::Shape::one(Type::array));
  plan.emplace_back(span_, ir::For{records(), record, position_});
  std::int64_t position = 0;
  for (const Field& field : fields_) {
    plan.emplace_back(span_,
                      ir::Let{lowerer_.call("op:field", span_, read(span_, record),
                                            lowering::constant(span_, Item::integer(++position))),
                              field.variable});
  }
}

void Scan::scan_xml(ir::Plan& plan, std::vector<ir::Expr> citation) {
  const ir::Shape node = ir::Shape::one(Type::node);
  const ir::Variable document = lowerer_.add_variable("document", node);
  FocusVariables outer{.item_shape = node, .item = document};
  FocusVariables inner{
      .item_shape = node, .item = lowerer_.add_variable("record", node), .position = position_};
  std::vector<std::string> paths = references();
  paths.insert(paths.begin(), source_.iterator);
  ir::Expr iterator = lower_xpath(source_.iterator, outer);
  ir::Plan values;
  for (const Field& field : fields_) {
    values.emplace_back(
        span_, ir::Let{lowerer_.call("op:values", span_, lower_xpath(field.reference, inner),
                                     texts(source_.nulls)),
                       field.variable});
  }
  const std::optional<RecordCuts> cuts = find_record_cuts(iterator, document, values);
  ir::Expr records =
      lowerer_.call("op:xml-records", span_, text(span_, source_.location), texts(paths),
                    text(span_, rule_name(map_)), function_of(outer, std::move(iterator)),
                    lowering::constant(
                        span_, Item::integer(cuts ? static_cast<std::int64_t>(cuts->records) : 0)));
  if (cuts) {
    ir::Statics& statics = records.as<ir::CallBuiltin>()->statics;
    StaticContext with_cuts = *statics;
    with_cuts.projection = cuts->projection;
    statics = std::make_shared<const StaticContext>(std::move(with_cuts));
  }
  lowering::bind_focus(plan, std::move(records), inner, lowerer_);
  add_citation(plan, std::move(citation));
  lowering::append(plan, std::move(values));
}

ir::Expr Scan::function_of(const FocusVariables& focus, ir::Expr body) {
  const ir::Variable parameter = lowerer_.add_variable("part", focus.item_shape);
  ir::Plan plan;
  lowering::bind_focus(plan, read(span_, parameter), focus, lowerer_);
  return {span_, ir::Lambda{.signature =
                                std::make_shared<const Signature>(Signature{{SequenceType()}, {}}),
                            .parameters = {parameter},
                            .body = lowering::loop(span_, std::move(plan), std::move(body))}};
}

ir::Expr Scan::lower_xpath(const std::string& path, FocusVariables& focus) {
  lowering::Iteration iteration;
  const lowering::Override focused(lowerer_.here().focus, &focus);
  const lowering::Override iterating(lowerer_.here().iteration, &iteration);
  try {
    return lowerer_.lower(unit_.parse_xpath("XPath in " + rule_name(map_), path));
  } catch (Error& error) {
    // A mapping has no prolog to declare it in.
    if (error.code() != "XPST0081" || error.hint_text().starts_with("did you mean")) throw;
    throw std::move(error).hint(
        "declare it among the mapping's prefixes, or write *:NAME for a name in any namespace");
  }
}

}  // namespace xsparql::mappings
