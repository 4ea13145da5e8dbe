#include "compiler/mappings/mapping.hpp"

#include <array>
#include <map>
#include <set>

#include "runtime/functions/mappings/json_path.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::mappings {
namespace {

Expression text_constant(std::string_view text) {
  return constant_of(literal_item(Item::string(text)));
}

Expression idlab_call(std::string_view function, std::vector<Expression> arguments) {
  return {.kind = Expression::Kind::call,
          .text = fmt::format("{}{}", idlab_namespace, function),
          .operands = std::move(arguments)};
}

Expression given_for(std::string_view start, std::string_view parameter, Expression argument) {
  argument.parameter = fmt::format("{}{}", start, parameter);
  return argument;
}

bool is_constant_text(const std::optional<Expression>& expression, std::string_view text) {
  return expression && view_of(expression->constant).text == text;
}

void check_literal(TermMap& map) {
  if (map.language && is_constant_text(map.datatype, vocabulary::rdf_lang_string))
    map.datatype.reset();
  if (map.language && map.datatype) throw Error("", "a literal has both a language and a datatype");
  if ((map.language || map.datatype) && map.type != TermType::literal)
    throw Error("", "only a literal can have a language or a datatype");
  if (!map.language || map.language->kind != Expression::Kind::constant) return;
  if (const std::string_view tag = view_of(map.language->constant).text; !is_mapped_language(tag))
    throw Error("", "{} is not a language tag", excerpt(tag)).hint("write one such as en or de-CH");
}

// Of `jdbc:mysql://host/NAME?options`, `jdbc:sqlserver://host;databaseName=NAME` or `NAME.db`.
std::string database_name_in(std::string_view address) {
  constexpr std::string_view setting = "databasename=";
  if (const std::size_t at = ascii_lower(address).find(setting); at != std::string::npos)
    address.remove_prefix(at + setting.size());
  address = address.substr(0, address.find_first_of("?;"));
  address.remove_prefix(address.find_last_of("/:@") + 1);
  return std::string(address.substr(0, address.find('.')));
}

}  // namespace

Expression constant_of(Item term) {
  return {.kind = Expression::Kind::constant, .constant = std::move(term)};
}

Expression reference_to(std::string_view reference) {
  return {.kind = Expression::Kind::reference, .text = std::string(reference)};
}

Expression pattern_of(const std::vector<std::string>& parts,
                      const std::vector<std::string>& references, TermType escapes_for) {
  if (references.empty()) return text_constant(parts.front());
  Expression pattern{.kind = Expression::Kind::pattern, .escapes_for = escapes_for};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    pattern.operands.push_back(text_constant(parts[i]));
    if (i < references.size()) pattern.operands.push_back(reference_to(references[i]));
  }
  return pattern;
}

Expression parse_template(std::string_view text, TermType escapes_for) {
  const auto refuse = [text](std::string_view fault) {
    throw Error("", "the template {} has {}", excerpt(text), fault)
        .hint("a brace or a backslash that is meant as text needs a backslash before it");
  };
  std::vector<std::string> parts(1);
  std::vector<std::string> references;
  const auto is_in_braces = [&] { return references.size() == parts.size(); };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '{') {
      if (is_in_braces()) refuse("a brace inside braces");
      references.emplace_back();
    } else if (text[at] == '}') {
      if (!is_in_braces() || references.back().empty()) refuse("a } that closes no name");
      parts.emplace_back();
    } else {
      if (text[at] == '\\' && text.find_first_of("\\{}", at + 1) == at + 1) ++at;
      (is_in_braces() ? references : parts).back() += text[at];
    }
  }
  if (is_in_braces()) refuse("a { that is never closed");
  return pattern_of(parts, references, escapes_for);
}

Expression equality_of(Expression left, Expression right) {
  return idlab_call("equal", {given_for(grel_namespace, "valueParameter", std::move(left)),
                              given_for(grel_namespace, "valueParameter2", std::move(right))});
}

std::string function_name(const Expression& call) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> prefixes{
      {{"grel:", grel_namespace},
       {"idlab-fn:", idlab_namespace},
       {"idlab-fn:", "http://example.com/idlab/function/"}}};
  if (call.kind != Expression::Kind::call) return "";
  for (const auto& [prefix, start] : prefixes) {
    if (call.text.starts_with(start)) return std::string(prefix) + call.text.substr(start.size());
  }
  return fmt::format("<{}>", call.text);
}

bool is_equality(const Expression& expression) {
  return function_name(expression) == "idlab-fn:equal" && expression.operands.size() == 2;
}

Expression only_if(Expression condition, Expression value) {
  return idlab_call("trueCondition",
                    {given_for(idlab_namespace, "strBoolean", std::move(condition)),
                     given_for(idlab_namespace, "str", std::move(value))});
}

Expression in_parent(Expression expression) {
  expression.reads_parent = expression.kind == Expression::Kind::reference;
  for (Expression& operand : expression.operands) operand = in_parent(std::move(operand));
  return expression;
}

TermMap iri_constant(std::string_view iri) { return {constant_of(iri_item(iri))}; }

TermMap checked(TermMap map, Slot slot, Standard standard) {
  constexpr std::array slots{"a subject", "a predicate", "an object", "a graph's name"};
  const bool may_be_blank = slot == Slot::subject || slot == Slot::object ||
                            (slot == Slot::graph && standard == Standard::rml);
  if ((map.type == TermType::literal && slot != Slot::object) ||
      (map.type == TermType::blank && !may_be_blank)) {
    throw Error("", "{} cannot be a {}", slots.at(static_cast<std::size_t>(slot)),
                map.type == TermType::blank ? "blank node" : "literal");
  }
  check_literal(map);
  return map;
}

LogicalSource checked(LogicalSource source) {
  if (source.delimiter == "\\t") source.delimiter = "\t";
  if (source.delimiter.size() > 1)
    throw Error("", "the delimiter {} is not one ASCII character", excerpt(source.delimiter));
  if (source.kind == LogicalSource::Kind::sparql) {
    if (source.iterator.empty()) throw Error("", "a SPARQL source has no query");
  } else if (source.is_flat()) {
    source.iterator.clear();
  } else if (source.iterator.empty()) {
    source.iterator = source.kind == LogicalSource::Kind::json ? "$" : "/";
  }
  if (source.kind == LogicalSource::Kind::json) json::parse_path(source.iterator);
  return source;
}

LogicalSource::Kind kind_of_file(std::string_view location) {
  const std::string name = ascii_lower(location.substr(location.rfind('/') + 1));
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (has(".csv") || has(".tsv")) return LogicalSource::Kind::csv;
  if (has(".json") || has(".ndjson")) return LogicalSource::Kind::json;
  if (has(".xml")) return LogicalSource::Kind::xml;
  throw Error("", "nothing says how to read {}", excerpt(location))
      .hint("give the source a reference formulation: CSV, JSONPath or XPath");
}

LogicalSource answer_of(LogicalSource service, std::string_view query) {
  const char mark = service.location.find('?') == std::string::npos ? '?' : '&';
  service.location += fmt::format("{}query={}", mark, encode_for_uri(trim_space(query)));
  service.is_endpoint = false;
  if (service.kind == LogicalSource::Kind::csv) service.nulls.emplace_back();  // Unbound.
  if (service.kind == LogicalSource::Kind::xml)
    service.namespaces.insert(service.namespaces.begin(),
                              {"", "http://www.w3.org/2005/sparql-results#"});
  return service;
}

void name_databases(Mapping& mapping) {
  std::set<std::string> addresses;
  for (const TriplesMap& map : mapping.maps) addresses.insert(map.source.database);
  addresses.erase("");
  std::map<std::string, std::string> owners;
  for (TriplesMap& map : mapping.maps) {
    const std::string address = std::exchange(map.source.database, {});
    if (address.empty() || addresses.size() == 1) continue;
    const std::string& name = map.source.database = database_name_in(address);
    if (owners.try_emplace(name, address).first->second == address) continue;
    throw within(
        map, Error("", "two different databases are called {}", excerpt(name))
                 .hint("end their addresses in different names, and give each with --db NAME=URL"));
  }
}

void refuse_targets() {
  throw Error("", "targets are not supported")
      .hint("remove them: all triples go to standard output, or to the file of -o");
}

std::string rule_name(const TriplesMap& map) { return "the triples map " + map.name; }

Error within(const TriplesMap& map, const Error& error) {
  // The place of a fault in its XPath names it already.
  const bool is_named = error.place() && error.place()->file.ends_with(rule_name(map));
  const std::string start = is_named ? "" : fmt::format("in {}: ", rule_name(map));
  Error named =
      Error(error.code(), "{}{}", start, error.message()).at(map.span).hint(error.hint_text());
  return error.place() ? std::move(named).at(*error.place()) : named;
}

}  // namespace xsparql::mappings
