#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/vocabulary.hpp"

// The xsparql functions that ask about terms and make them.
namespace xsparql {
namespace {

// No term, for any other item.
TermView view_if_term(const std::optional<Item>& item) {
  return item ? view_of(*item) : TermView();
}

template <TermKind Kind>
bool is_term_of_kind(const std::optional<Item>& item) {
  return view_if_term(item).kind == Kind;
}

bool is_bound(const Sequence& value) { return !value.empty(); }

String language_of_term(const std::optional<Item>& item) {
  return Item::string(view_if_term(item).language);
}

// Plain and tagged literals are written without one, and createLiteral reads "" in that way.
String datatype_of_term(const std::optional<Item>& item) {
  const TermView term = view_if_term(item);
  const bool has_none = term.type == Type::string || !term.language.empty();
  return Item::string(has_none ? "" : term.datatype);
}

bool lacks_text(const std::optional<Item>& value) {
  return !value || string_item(*value).text().empty();
}

std::optional<Item> create_uri(const Call& call, const std::optional<Item>& value) {
  if (lacks_text(value)) return std::nullopt;
  return make_iri(*value, call.statics.rdf_base);
}

std::optional<Item> create_term(const std::optional<Item>& value) {
  if (lacks_text(value)) return std::nullopt;
  return to_term(*value);
}

std::optional<Item> create_literal(const std::optional<Item>& value) {
  std::optional<Item> term = create_term(value);
  if (!term || view_of(*term).kind == TermKind::literal) return term;
  return make_plain_literal(*term);
}

Item create_literal_from_parts(const Call& call, const std::optional<Item>& text,
                               std::optional<std::string_view> language,
                               const std::optional<Item>& datatype) {
  const Item value = text.value_or(Item::string(""));
  const std::string_view tag = language.value_or("");
  const Item iri = datatype ? make_datatype(*datatype, call.statics) : Item();
  const std::string_view type = view_of(iri).text;
  if (type.empty() || (type == vocabulary::rdf_lang_string && !tag.empty())) {
    return make_tagged_literal(value, tag);
  }
  return make_typed_literal(value, type, call.context);
}

std::optional<Item> create_term_from_parts(const Call& call, const std::optional<Item>& value,
                                           std::optional<std::string_view> language,
                                           const std::optional<Item>& datatype) {
  if (language.value_or("").empty() && lacks_text(datatype)) return create_term(value);
  if (!value) return std::nullopt;
  // An element without text still has markup, so it is the literal's own text that counts.
  Item literal = create_literal_from_parts(call, value, language, datatype);
  if (view_of(literal).text.empty()) return std::nullopt;
  return literal;
}

}  // namespace

void add_term_functions(FunctionLibrary& library) {
  library.add<is_term_of_kind<TermKind::iri>>(
      {.name = "xsparql:isIRI", .summary = "Whether the item is an IRI."});
  library.add<is_term_of_kind<TermKind::blank>>(
      {.name = "xsparql:isBlank", .summary = "Whether the item is a blank node."});
  library.add<is_term_of_kind<TermKind::literal>>(
      {.name = "xsparql:isLiteral", .summary = "Whether the item is an RDF literal."});
  library.add<is_bound>(
      {.name = "xsparql:bound", .summary = "Whether a variable has a value: true unless empty."});
  library.add<language_of_term>(
      {.name = "xsparql:lang", .summary = "A literal's language tag, or \"\" if it has none."});
  library.add<datatype_of_term>(
      {.name = "xsparql:datatype",
       .summary = "A literal's datatype IRI, or \"\" for a plain or tagged literal and any other "
                  "item."});
  library.add<create_uri>({.name = "xsparql:createURI",
                           .summary = "The IRI with this text, resolved against the base."});
  library.add<create_literal>({.name = "xsparql:createLiteral",
                               .summary = "The literal of a value, with the value's own type."});
  library.add<create_literal_from_parts>(
      {.name = "xsparql:createLiteral",
       .summary = "The literal with this text and this language or datatype; the datatype wins."});
  library.add<create_term>({.name = "xsparql:createTerm",
                            .summary = "The term that a template would make of the value."});
  library.add<create_term_from_parts>(
      {.name = "xsparql:createTerm",
       .summary = "The term of a value, as a literal if a language or a datatype is given."});
}

}  // namespace xsparql
