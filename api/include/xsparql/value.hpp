#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace xsparql {

// An item or an RDF term, on its way into or out of a program. It owns its text. An atomic value
// is the literal of its XSD type, and an annotation is a literal whose datatype names its domain.
struct Value {
  enum class Kind : std::uint8_t {
    none,  // An unbound variable, the default graph or the empty sequence.
    literal,
    iri,
    blank,
    document,  // As XML.
    element,   // As XML. Any other node is the literal of its string value.
    json,      // A map or an array, as JSON.
  };

  Value() = default;
  Value(std::string string);
  Value(std::string_view string) : Value(std::string(string)) {}
  Value(const char* string) : Value(std::string(string)) {}
  Value(double number);
  template <std::integral Integer>
    requires(!std::same_as<Integer, bool>)
  Value(Integer number) : Value(typed(std::to_string(number), "xs:integer")) {}
  template <std::same_as<bool> Boolean>
  Value(Boolean truth) : Value(typed(truth ? "true" : "false", "xs:boolean")) {}
  Value(std::nullptr_t) = delete;
  Value(char) = delete;

  // The datatype is an IRI, or a name such as "xs:date".
  static Value typed(std::string text, std::string_view datatype);
  static Value tagged(std::string text, std::string language);
  static Value iri(std::string iri);
  static Value blank(std::string label);
  static Value document(std::string xml);
  static Value element(std::string xml);
  static Value json(std::string json);

  // Each reads the text, and throws a Failure if it is no such number.
  double to_double() const;
  std::int64_t to_integer() const;

  friend bool operator==(const Value&, const Value&) = default;

  Kind kind = Kind::none;
  std::string text;
  std::string datatype;  // The whole IRI. Every literal has one.
  std::string language;
};

struct RdfStatement {
  Value subject;
  Value predicate;
  Value object;
  Value graph;       // None for the default graph.
  Value annotation;  // None if it always holds.
};

}  // namespace xsparql
