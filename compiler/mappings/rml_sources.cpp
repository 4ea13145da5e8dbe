#include "compiler/mappings/rml_sources.hpp"

#include <array>

#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/csv_options.hpp"

namespace xsparql::mappings {
namespace {

// Tools write out all of CSVW's settings. Those that the CSV reader lacks must change nothing.
void check_dialect(const RuleGraph::Resource& dialect) {
  for (const std::string_view name : {"commentPrefix", "lineTerminators", "skipBlankRows"}) {
    if (dialect.has(name)) throw Error("", "csvw:{} is not supported", name);
  }
  constexpr auto fixed = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"doubleQuote", "true"}, {"skipColumns", "0"}, {"skipInitialSpace", "false"}});
  std::string names = "delimiter encoding null header headerRowCount quoteChar skipRows trim";
  for (const auto& [name, value] : fixed) {
    if (dialect.has(name) && dialect.text(name) != value)
      throw Error("", "csvw:{} is supported only with the value {}", name, value);
    names.append(" ").append(name);
  }
  dialect.allow("a CSV dialect", names);
}

void read_dialect(const RuleGraph::Resource& dialect, LogicalSource& source) {
  check_dialect(dialect);
  source.delimiter = dialect.text("delimiter");
  constexpr auto options = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"header", "header"}, {"quoteChar", "quote"}, {"skipRows", "skip"}, {"trim", "trim"}});
  for (const auto& [property, option] : options) {
    if (!dialect.has(property)) continue;
    const std::string value = dialect.text(property);
    try {
      CsvOptions trial;
      csv_option(option).set(trial, value);
    } catch (const Error& error) {
      throw Error("", "csvw:{}: {}", property, error.message());
    }
    source.csv_options.emplace_back(option, value);
  }
  // Last, as CSVW lets it override `header`.
  if (!dialect.has("headerRowCount")) return;
  const std::string count = dialect.text("headerRowCount");
  if (count != "0" && count != "1")
    throw Error("", "csvw:headerRowCount is supported only with the value 0 or 1");
  source.csv_options.emplace_back("header", count == "1" ? "true" : "false");
}

}  // namespace

LogicalSource SourceReader::read(const RuleGraph::Resource& triples_map) const {
  if (triples_map.has("logicalTable") && triples_map.has("logicalSource"))
    throw Error("", "there is both a logical table and a logical source");
  const RuleGraph::Resource& logical =
      graph_[triples_map.one(triples_map.has("logicalTable") ? "logicalTable" : "logicalSource")];
  logical.allow("a logical source",
                "tableName sqlQuery sqlVersion query source referenceFormulation iterator null");
  LogicalSource source{.iterator = logical.text("iterator")};
  for (const Item& null : logical.all("null")) source.nulls.emplace_back(view_of(null).text);
  const Item access = logical.one("source");
  read_access(graph_[access], source);
  if (graph_[access].statements.empty()) source.location = view_of(access).text;

  if (logical.has("tableName") && logical.has("sqlQuery"))
    throw Error("", "a logical table has both a table's name and a query");
  const Item formulation = logical.one("referenceFormulation");
  const bool is_sparql = local_name(view_of(formulation).text).starts_with("SPARQL");
  if (is_sparql || (source.is_endpoint && formulation.is_absent())) {
    source.kind = LogicalSource::Kind::sparql;
    if (logical.has("query")) source.iterator = logical.text("query");
  } else if (source.is_endpoint) {
    read_formulation(formulation, source);
    if (!logical.has("query")) throw Error("", "a SPARQL source has no query");
    source = answer_of(std::move(source), logical.text("query"));
  } else if (logical.has("sqlQuery") || logical.has("query")) {
    source.kind = LogicalSource::Kind::query;
    source.location = logical.text(logical.has("query") ? "query" : "sqlQuery");
  } else if (logical.has("tableName")) {
    source.location = logical.text("tableName");
  } else {
    read_formulation(formulation, source);
  }
  return checked(std::move(source));
}

void SourceReader::read_access(const RuleGraph::Resource& access, LogicalSource& source) const {
  access.allow("a source",
               "path root url endpoint encoding compression null dialect jdbcDSN jdbcDriver "
               "username password fetchSize");
  source.database = access.text("jdbcDSN");
  source.location = access.has("path") ? rooted_path(access) : access.text("url");
  source.is_endpoint = access.has("endpoint");
  if (source.is_endpoint) source.location = access.text("endpoint");
  const RuleGraph::Resource& dialect = graph_[access.one("dialect")];
  read_dialect(dialect, source);
  for (const RuleGraph::Resource* owner : {&dialect, &access}) {
    if (owner->has("encoding")) source.encoding = local_name(owner->text("encoding"));
    for (const Item& null : owner->all("null")) source.nulls.emplace_back(view_of(null).text);
  }
}

std::string SourceReader::rooted_path(const RuleGraph::Resource& access) const {
  const Item root = access.one("root");
  std::string path = access.text("path");
  const std::string_view folder = view_of(root).text;
  if (path.starts_with('/') || has_scheme(path) || folder.empty()) return path;
  if (view_of(root).kind == TermKind::literal) return fmt::format("{}/{}", folder, path);
  if (local_name(folder) == "MappingDirectory") return path;
  if (local_name(folder) == "CurrentWorkingDirectory")
    return uri_to_path(working_directory_).value_or("") + path;
  throw Error("", "<{}> is no root for a path", folder)
      .hint("use rml:MappingDirectory, rml:CurrentWorkingDirectory or a string");
}

void SourceReader::read_formulation(const Item& formulation, LogicalSource& source) const {
  using Kind = LogicalSource::Kind;
  const TermView term = view_of(formulation);
  const std::string name = ascii_lower(local_name(term.text));
  const RuleGraph::Resource& described = graph_[formulation];
  if (name == "xpath" || term.kind == TermKind::blank || described.has("namespace")) {
    source.kind = Kind::xml;
    described.allow("a reference formulation", "namespace");
    for (const Item& each : described.all("namespace")) {
      const RuleGraph::Resource& binding = graph_[each];
      binding.allow("a namespace", "namespacePrefix namespaceURL");
      source.namespaces.emplace_back(binding.text("namespacePrefix"), binding.text("namespaceURL"));
    }
  } else if (name == "sql2008table" || name == "sql2008query") {
    source.kind = name == "sql2008table" ? Kind::table : Kind::query;
    source.location = source.iterator;
  } else if (name == "csv" || name == "jsonpath") {
    source.kind = name == "csv" ? Kind::csv : Kind::json;
  } else if (!name.empty()) {
    throw Error("", "the reference formulation <{}> is not supported", term.text)
        .hint("there are CSV, JSONPath, XPath, SQL2008Table, SQL2008Query and SPARQL_Results_CSV");
  } else if (!source.location.empty()) {
    source.kind = kind_of_file(source.location);
  }
}

}  // namespace xsparql::mappings
