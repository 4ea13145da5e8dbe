#include "runtime/functions/rdf/term_makers.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/tree.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/serialization.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql {
namespace {

bool has_markup(const Item& value) {
  if (value.type() != Type::node) return false;
  const NodeKind kind = Node(value).kind();
  return kind == NodeKind::element || kind == NodeKind::document;
}

Item iri_of_qname(Name name) {
  return join_iri(name.uri() == vocabulary::xs ? vocabulary::xsd : name.uri(), name.local());
}

bool is_finished_iri(std::string_view text) {
  return is_absolute_iri(text) && !has_stray_percent(text);
}

// In text that is no IRI yet, a % that starts no escape is an illegal character too.
std::string escape_computed_iri(std::string_view text) {
  std::string escaped = escape_iri(text);
  for (std::size_t at = 0; (at = escaped.find('%', at)) != std::string::npos; ++at) {
    if (has_stray_percent(std::string_view(escaped).substr(at, 3))) escaped.insert(at + 1, "25");
  }
  return escaped;
}

}  // namespace

bool is_language_tag(std::string_view text) {
  bool in_first_group = true;
  std::size_t group_size = 0;
  for (const char c : text) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (!in_first_group && c >= '0' && c <= '9')) {
      ++group_size;
    } else if (c == '-' && group_size > 0) {
      in_first_group = false;
      group_size = 0;
    } else {
      return false;
    }
  }
  return group_size > 0;
}

Item make_iri(const Item& value, std::string_view base) {
  if (value.type() == Type::iri) return value;
  if (value.type() == Type::stored_term && view_of(value).kind == TermKind::iri) return value;
  Item text = string_item(value);
  if (text.text().empty()) return {};
  if (is_finished_iri(text.text())) return std::move(text).as_type(Type::iri);
  const std::string escaped = escape_computed_iri(text.text());
  return iri_item(has_scheme(escaped) ? escaped : resolve_uri(escaped, base));
}

Item join_iri(std::string_view start, std::string_view rest) {
  thread_local std::string joined;  // Keeps its capacity, so that a row allocates only its item.
  joined.assign(start).append(rest);
  return is_finished_iri(joined) ? iri_item(joined) : iri_item(escape_computed_iri(joined));
}

Item make_plain_literal(const Item& value) { return literal_item(string_item(value)); }

Item make_tagged_literal(const Item& value, std::string_view language) {
  if (language.empty()) return make_plain_literal(value);
  if (!is_language_tag(language)) {
    throw Error("FORG0001", "{} is not a language tag", excerpt(language))
        .hint("a tag is letters and digits joined by hyphens, such as en or de-CH");
  }
  return term_item(TermView::tagged(string_item(value).text(), language));
}

Item make_typed_literal(const Item& value, std::string_view datatype, Context& context) {
  if (const Type type = find_datatype(datatype); type != Type::none) {
    return literal_item(string_item(value), type);
  }
  if (datatype == vocabulary::rdf_lang_string) {
    throw Error("FORG0001", "a literal of type rdf:langString needs a language tag")
        .hint("give the tag in place of the datatype");
  }
  if (datatype == vocabulary::rdf_xml_literal && has_markup(value)) {
    const std::string markup = context.services().xml->serialize({&value, 1}, Serialization());
    return term_item(TermView::literal(markup, datatype));
  }
  return term_item(TermView::literal(string_item(value).text(), datatype));
}

Item make_datatype(const Item& name, const StaticContext& statics) {
  if (name.type() == Type::qname) return iri_of_qname(qname_of(name));
  if (is_term(name.type()) && view_of(name).kind == TermKind::iri) return name;
  const Item spelled = string_item(name);
  const std::string_view text = spelled.text();
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    const auto start = statics.rdf_prefixes.find(text.substr(0, colon));
    const std::string_view local = text.substr(colon + 1);
    if (start && !local.starts_with("//")) return join_iri(*start, local);
  }
  return make_iri(Item::string(without_angle_brackets(text)), statics.rdf_base);
}

std::string_view without_angle_brackets(std::string_view text) {
  return text.starts_with('<') && text.ends_with('>') ? text.substr(1, text.size() - 2) : text;
}

}  // namespace xsparql
