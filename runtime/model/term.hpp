#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/model/item.hpp"

namespace xsparql {

// In the order in which SPARQL sorts them.
enum class TermKind : std::uint8_t { none, blank, iri, literal };

// The parts of an RDF term, wherever it is kept. A default view is no term.
struct TermView {
  TermKind kind = TermKind::none;
  // A literal's XSD type; Type::none if it has a language tag or another datatype.
  Type type = Type::none;
  // The IRI, the label without `_:`, or the lexical form.
  std::string_view text;
  // Every literal has one: xsd:string if it is plain, rdf:langString if it is tagged.
  std::string_view datatype;
  std::string_view language;

  static TermView iri(std::string_view iri) { return {.kind = TermKind::iri, .text = iri}; }
  static TermView blank(std::string_view label) { return {.kind = TermKind::blank, .text = label}; }
  static TermView literal(std::string_view text, Type type = Type::string);
  static TermView literal(std::string_view text, std::string_view datatype);
  static TermView tagged(std::string_view text, std::string_view language);

  // Term identity. The case of a language tag does not count.
  friend bool operator==(const TermView& a, const TermView& b);
  std::size_t hash() const;
  // As N-Triples would have it, but without escapes: for messages and plans.
  std::string display() const;
};

using TermId = std::uint32_t;
constexpr TermId no_term = 0;

// Numbers the terms of a store. Equal terms have equal ids.
class Dictionary : public Object {
 public:
  // The view lasts as long as the dictionary.
  virtual TermView term(TermId id) const = 0;
  virtual TermId find(const TermView& term) const = 0;

  Item item(TermId id) const { return Item::of_object(Type::stored_term, *this, id); }
  // The id of any term item, or no_term. It costs nothing if the item is from here.
  TermId id_of(const Item& term) const;
  bool holds(const Item& term) const {
    return term.type() == Type::stored_term && &term.object<Dictionary>() == this;
  }
};

// A term item holds a copy of the view's text. No term gives an absent item.
Item term_item(const TermView& term);
inline Item iri_item(std::string_view iri) { return Item::of_text(Type::iri, iri); }
inline Item blank_item(std::string_view label) { return Item::of_text(Type::blank, label); }
// From any item that holds text, without copying it.
inline Item literal_item(Item text, Type datatype = Type::string) {
  Item literal = std::move(text).as_type(Type::literal);
  literal.set_datatype(datatype);
  return literal;
}

// Of a term item, or an absent one. The view ends when the item moves or dies.
TermView view_of(const Item& term);
// The term's text under another type, without a copy where that is possible.
Item term_text(const Item& term, Type type);

// Both take term items and absent ones.
bool same_term(const Item& a, const Item& b);
inline std::size_t hash_term(const Item& term) { return view_of(term).hash(); }

// Any item as a term. A term stays as it is; xs:anyURI gives an IRI; a string, an untyped value or
// a node gives a plain literal, tagged by an element's own xml:lang; an annotation gives a literal
// whose datatype names its domain; any other atomic value gives the literal of its type.
Item to_term(const Item& item);

// The annotation of a triple. Its domain is in runtime/annotations.
class AnnotationValue : public Printable {
 public:
  virtual std::string_view datatype() const = 0;
};

// A statement on its way from a reader or a template. The default graph is no term.
struct Quad {
  TermView subject;
  TermView predicate;
  TermView object;
  TermView graph;
  Item annotation;  // Absent if it has none.
};

class QuadSink {
 public:
  virtual ~QuadSink() = default;
  // The views last for the call alone.
  virtual void add(const Quad& quad) = 0;
  // A prefix that the source declared. Writers may use it.
  virtual void prefix(std::string_view /*prefix*/, std::string_view /*iri*/) {}
};

}  // namespace xsparql
