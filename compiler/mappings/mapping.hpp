#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/model/error.hpp"
#include "runtime/model/name.hpp"
#include "runtime/model/term.hpp"

// What R2RML, RML, YARRRML and the Direct Mapping are all read into.
namespace xsparql::mappings {

constexpr std::string_view grel_namespace = "http://users.ugent.be/~bjdmeest/function/grel.ttl#";
constexpr std::string_view idlab_namespace = "https://w3id.org/imec/idlab/function#";

// Whose rules hold where the languages differ.
enum class Standard : std::uint8_t {
  r2rml,       // A column is named as in SQL, and so a name in no quotes is folded.
  rml,         // A JSON value keeps its datatype.
  legacy_rml,  // JSON is all text, and a bad term is left out with a warning.
};

struct LogicalSource {
  enum class Kind : std::uint8_t { table, query, sparql, csv, json, xml };
  Kind kind = Kind::table;
  std::string location;  // A table's name, a query, or a file's path or address.
  std::string iterator;  // Or the query of a SPARQL source.
  std::string encoding;
  std::string delimiter;
  // The names and values of further CSV options, as --csv has them.
  std::vector<std::pair<std::string, std::string>> csv_options;
  std::vector<std::string> nulls;
  std::vector<Namespaces::Binding> namespaces;
  // Of a query that only numbers the rows of a table: that table, and the numbers' column.
  std::string numbered_table;
  std::string row_number;
  // As --db names it; empty for the default one. Until name_databases(), it is an address.
  std::string database;
  bool is_endpoint = false;  // Whether a SPARQL source is a service, and not a file.

  bool is_sql() const { return kind <= Kind::query; }
  // Whether a reference gives at most one value.
  bool is_flat() const { return kind <= Kind::csv; }
  friend bool operator==(const LogicalSource&, const LogicalSource&) = default;
};

enum class TermType : std::uint8_t { iri, uri, unsafe_iri, blank, literal };

// Gives any number of values for each record.
struct Expression {
  enum class Kind : std::uint8_t {
    constant,
    reference,
    pattern,    // A template. Its operands are constants and references in turn.
    call,       // Its operands are the arguments.
    own_blank,  // A blank node that belongs to the record.
  };
  Kind kind = Kind::own_blank;
  std::string text;  // A reference, or a function's IRI.
  Item constant;
  std::vector<Expression> operands;
  // For what a template escapes its values.
  TermType escapes_for = TermType::literal;
  // The IRI of the parameter that it is given for, and of the result that is wanted of a call.
  std::string parameter;
  std::string result;
  // Of a reference in a join's condition.
  bool reads_parent = false;
};

struct TermMap {
  Expression value;
  TermType type = TermType::iri;
  std::optional<Expression> language;
  std::optional<Expression> datatype;
};

// One predicate with one object. A class is one of these too.
struct Property {
  TermMap predicate;
  TermMap object;
  // If set, the objects are the subjects of that triples map, for the records that the conditions
  // accept.
  std::optional<std::size_t> parent;
  std::vector<Expression> conditions;
  std::vector<TermMap> graphs;
};

struct TriplesMap {
  std::string name;
  SourceSpan span;
  Standard standard = Standard::r2rml;
  std::string base;  // Empty if it has none of its own.
  LogicalSource source;
  TermMap subject;
  std::vector<TermMap> graphs;
  std::vector<Property> properties;
};

struct Mapping {
  std::vector<TriplesMap> maps;
  Namespaces prefixes;
  // The external references that it declares or reads.
  std::vector<std::string> external_names;
};

Expression constant_of(Item term);
Expression reference_to(std::string_view reference);
// The constant parts are one more than the references, and stand around them.
Expression pattern_of(const std::vector<std::string>& parts,
                      const std::vector<std::string>& references, TermType escapes_for);
// Reads R2RML's template syntax.
Expression parse_template(std::string_view text, TermType escapes_for);
// With the prefix grel or idlab-fn, or else in angle brackets. Zero-length for what is no call.
std::string function_name(const Expression& call);
// The call that compares the two.
Expression equality_of(Expression left, Expression right);
// Whether it is such a call.
bool is_equality(const Expression& expression);
// The call that gives the value only if the condition holds.
Expression only_if(Expression condition, Expression value);
// With all its references read from the parent of a join.
Expression in_parent(Expression expression);
TermMap iri_constant(std::string_view iri);

enum class Slot : std::uint8_t { subject, predicate, object, graph };
// Both throw if the standards forbid it.
TermMap checked(TermMap map, Slot slot, Standard standard);
LogicalSource checked(LogicalSource source);
// By a file's extension, for a source that does not say how it is to be read.
LogicalSource::Kind kind_of_file(std::string_view location);

// The older languages read a service's answer as a CSV, JSON or XML file.
LogicalSource answer_of(LogicalSource service, std::string_view query);
// A mapping's own account of a database only tells one from another: `--db` says where it is. If
// there are several, each is known by the name that ends its address.
void name_databases(Mapping& mapping);

[[noreturn]] void refuse_targets();

// "the triples map NAME"
std::string rule_name(const TriplesMap& map);
// The same error, naming the triples map and placed at it.
Error within(const TriplesMap& map, const Error& error);

}  // namespace xsparql::mappings
