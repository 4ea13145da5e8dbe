#pragma once

#include <optional>
#include <string_view>

#include "runtime/functions/binding.hpp"
#include "runtime/model/term.hpp"

// SPARQL's operators take and give at most one item. None stands for an unbound variable and for an
// error alike, so an error costs no exception. An item is a term, an annotation, or an atomic value
// that stands for the term which to_term() would make of it.
namespace xsparql::sparql {

// Nothing, or an absent item, is an error.
using Outcome = std::optional<Item>;
using Verdict = std::optional<bool>;

// Reads an item as a term, whichever form it has. The item must outlive it and stay in place.
class Operand {
 public:
  explicit Operand(const Item& item) : item_(&item), term_(shape_of(item)) {}
  explicit Operand(Item&&) = delete;

  const Item& item() const { return *item_; }
  TermKind kind() const { return term_.kind; }
  // A literal's XSD type; Type::none if it has a language tag or another datatype.
  Type type() const { return term_.type; }
  std::string_view datatype() const { return term_.datatype; }
  std::string_view language() const { return term_.language; }

  bool is_error() const { return kind() == TermKind::none; }
  bool is_iri() const { return kind() == TermKind::iri; }
  bool is_literal() const { return kind() == TermKind::literal; }
  bool is_annotation() const { return item_->type() == Type::annotation; }
  bool is_plain() const { return type() == Type::string; }
  bool is_tagged() const { return !language().empty(); }
  // The Recommendation's "string literal".
  bool is_string() const { return is_plain() || is_tagged(); }

  // Only of terms and strings: other values have no text until spelling() makes it.
  std::string_view text() const { return term_.text; }
  // The IRI, the label or the lexical form, as an xs:string.
  Item spelling() const;
  // Of a well-formed number, boolean, duration, date or time; otherwise absent.
  Item value() const;
  // Absent unless the value is a number.
  Item number() const { return is_numeric(type()) ? value() : Item(); }

 private:
  static TermView shape_of(const Item& item);

  const Item* item_;
  TermView term_;
};

}  // namespace xsparql::sparql

// A parameter of this type is declared as item()?.
template <>
struct xsparql::binding::Convert<xsparql::sparql::Operand> {
  static SequenceType type() { return Convert<std::optional<Item>>::type(); }
  static sparql::Operand from(const Sequence& value) { return sparql::Operand(value.first()); }
};
