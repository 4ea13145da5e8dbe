#include "compiler/mappings/readers.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::mappings {
namespace {

std::string with_backslashes(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

// In single quotes, as SQL's names are full of double ones.
std::string turtle_string(std::string_view text) {
  std::string quoted = "'";
  for (const char c : with_backslashes(text, "\\'"))
    quoted +=
        c == '\n' || c == '\r' ? fmt::format("\\{}", c == '\n' ? 'n' : 'r') : std::string(1, c);
  return quoted + '\'';
}

std::string map_iri(const TriplesMap& map) { return fmt::format("<#{}>", iri_safe(map.name)); }

std::string term_map_text(const TermMap& map) {
  const Expression& value = map.value;
  if (value.kind == Expression::Kind::constant)
    return "rr:constant " + view_of(value.constant).display();
  if (value.kind == Expression::Kind::reference) return "rr:column " + turtle_string(value.text);
  std::string pattern;
  for (const Expression& part : value.operands) {
    pattern += part.kind == Expression::Kind::constant
                   ? with_backslashes(view_of(part.constant).text, "\\{}")
                   : '{' + with_backslashes(part.text, "\\{}") + '}';
  }
  return fmt::format("rr:template {}{}", turtle_string(pattern),
                     map.type == TermType::blank ? " ; rr:termType rr:BlankNode" : "");
}

std::string object_text(const Property& property, const Mapping& mapping) {
  if (!property.parent) return term_map_text(property.object);
  std::string text = "rr:parentTriplesMap " + map_iri(mapping.maps[*property.parent]);
  for (const Expression& equality : property.conditions) {
    text += fmt::format(" ;\n      rr:joinCondition [ rr:child {} ; rr:parent {} ]",
                        turtle_string(equality.operands[0].text),
                        turtle_string(equality.operands[1].text));
  }
  return text;
}

std::string triples_map_text(const TriplesMap& map, const Mapping& mapping) {
  std::string classes;
  std::string properties;
  for (const Property& property : map.properties) {
    const TermView predicate = view_of(property.predicate.value.constant);
    if (predicate.text == vocabulary::rdf_type) {
      classes += " ;\n    rr:class " + view_of(property.object.value.constant).display();
    } else {
      properties +=
          fmt::format(" ;\n  rr:predicateObjectMap [ rr:predicate {} ;\n    rr:objectMap [ {} ] ]",
                      predicate.display(), object_text(property, mapping));
    }
  }
  return fmt::format(
      "\n{} a rr:TriplesMap ;\n  rr:logicalTable [ rr:{} {} ] ;\n  rr:subjectMap [ {}{} ]{} .\n",
      map_iri(map), map.source.kind == LogicalSource::Kind::table ? "tableName" : "sqlQuery",
      turtle_string(map.source.location), term_map_text(map.subject), classes, properties);
}

}  // namespace

std::string print_r2rml(const Mapping& mapping) {
  std::string text = fmt::format("@prefix rr: <{}> .\n", r2rml_namespace);
  for (const TriplesMap& map : mapping.maps) text += triples_map_text(map, mapping);
  return text;
}

}  // namespace xsparql::mappings
