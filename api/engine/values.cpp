#include "api/engine/values.hpp"

#include <array>

#include "adapters/rdf/turtle_lexer.hpp"
#include "api/engine/boundary.hpp"
#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/serialization.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql {
namespace {

Value value_of_kind(Value::Kind kind, std::string text) {
  Value value;
  value.kind = kind;
  value.text = std::move(text);
  return value;
}

}  // namespace

Value::Value(std::string string)
    : kind(Kind::literal), text(std::move(string)), datatype(datatype_iri(Type::string)) {}

Value::Value(double number) : Value(typed(string_of(Item::floating(number)), "xs:double")) {}

Value Value::typed(std::string text, std::string_view datatype) {
  Value value = value_of_kind(Kind::literal, std::move(text));
  const bool is_short = datatype.starts_with("xs:") || datatype.starts_with("xsd:");
  value.datatype = is_short ? vocabulary::xsd : "";
  value.datatype += datatype.substr(is_short ? datatype.find(':') + 1 : 0);
  return value;
}

Value Value::tagged(std::string text, std::string language) {
  Value value = typed(std::move(text), TermView::tagged("", language).datatype);
  value.language = std::move(language);
  return value;
}

Value Value::iri(std::string iri) { return value_of_kind(Kind::iri, std::move(iri)); }
Value Value::blank(std::string label) { return value_of_kind(Kind::blank, std::move(label)); }
Value Value::document(std::string xml) { return value_of_kind(Kind::document, std::move(xml)); }
Value Value::element(std::string xml) { return value_of_kind(Kind::element, std::move(xml)); }
Value Value::json(std::string json) { return value_of_kind(Kind::json, std::move(json)); }

double Value::to_double() const {
  return engine::failing_publicly(
      [&] { return cast(Item::string(text), Type::xs_double).as_double(); });
}

std::int64_t Value::to_integer() const {
  return engine::failing_publicly(
      [&] { return to_int64_saturated(cast(Item::string(text), Type::xs_long)); });
}

namespace engine {
namespace {

std::string serialized(const Item& item, Serialization::Method method, Context& context) {
  Serialization parameters;
  parameters.method = method;
  return context.services().xml->serialize({&item, 1}, parameters);
}

Value node_value(const Item& node, Context& context) {
  const NodeKind kind = Node(node).kind();
  if (kind != NodeKind::element && kind != NodeKind::document) return string_of(node);
  return value_of_kind(kind == NodeKind::element ? Value::Kind::element : Value::Kind::document,
                       serialized(node, Serialization::Method::xml, context));
}

// The atomic value, unless that would lose the literal's spelling or datatype.
Item literal_as_item(const Value& value) {
  if (!value.language.empty()) {
    if (!rdf::is_language_tag(value.language))
      throw Error("", "{} is not a language tag", excerpt(value.language));
    return term_item(TermView::tagged(value.text, value.language));
  }
  if (!is_absolute_iri(value.datatype))
    throw Error("", "the datatype {} is not an absolute IRI", excerpt(value.datatype));
  const TermView literal = TermView::literal(value.text, value.datatype);
  const Item term = term_item(literal);
  const Item atomic = literal.type == Type::none ? Item() : try_parse(value.text, literal.type);
  return !atomic.is_absent() && same_term(to_term(atomic), term) ? atomic : term;
}

Item xml_as_item(const Value& value, Context& context) {
  MemoryInput input(value.text, {.name = "<value>", .charset = "utf-8"});
  Item document = context.services().xml->parse(input, {}, context);
  if (value.kind == Value::Kind::document) return document;
  const Tree& tree = document.object<Tree>();
  std::uint32_t root = 0;
  while (tree[root].kind != NodeKind::element) ++root;
  return Node(tree, root).item();
}

Item json_as_item(const Value& value, Context& context) {
  std::array arguments{Sequence(Item::string(value.text))};
  return standard_library().get("fn:parse-json", 1).body({context, {}}, arguments).take_first();
}

}  // namespace

Value to_value(const TermView& term) {
  switch (term.kind) {
    case TermKind::none: return {};
    case TermKind::blank: return Value::blank(std::string(term.text));
    case TermKind::iri: return Value::iri(std::string(term.text));
    case TermKind::literal: break;
  }
  Value value = value_of_kind(Value::Kind::literal, std::string(term.text));
  value.datatype = term.datatype;
  value.language = term.language;
  return value;
}

Value to_value(const Item& item, Context& context) {
  switch (item.type()) {
    case Type::none: return {};
    case Type::node: return node_value(item, context);
    case Type::map:
    case Type::array: return Value::json(serialized(item, Serialization::Method::json, context));
    case Type::graph: return string_of(item);
    case Type::function: throw Error("XPTY0004", "a function cannot leave its program");
    default: return to_value(view_of(to_term(item)));
  }
}

Item to_item(const Value& value, Context& context) {
  if (utf8::first_invalid(value.text) != std::string::npos)
    throw Error("", "the text is not valid UTF-8");
  switch (value.kind) {
    case Value::Kind::none: return {};
    case Value::Kind::literal: return literal_as_item(value);
    case Value::Kind::iri: return iri_item(escape_iri(value.text));
    case Value::Kind::blank: return blank_item(value.text);
    case Value::Kind::json: return json_as_item(value, context);
    case Value::Kind::document:
    case Value::Kind::element: break;
  }
  return xml_as_item(value, context);
}

}  // namespace engine
}  // namespace xsparql
