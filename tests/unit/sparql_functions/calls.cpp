#include "calls.hpp"

#include "runtime/annotations/annotation.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::testing {
namespace {

std::string shown_term(const Item& item) {
  if (item.type() == Type::annotation) return "@" + item.object<Printable>().text();
  const Item boxed = to_term(item);
  const TermView view = view_of(boxed);
  if (view.kind != TermKind::literal) return view.display();
  if (!view.language.empty()) return fmt::format("'{}'@{}", view.text, view.language);
  if (view.type == Type::string) return fmt::format("'{}'", view.text);
  if (view.type == Type::integer) return std::string(view.text);
  if (view.type == Type::none) return fmt::format("{}^<{}>", view.text, view.datatype);
  return fmt::format("{}^{}", view.text, view.datatype.substr(vocabulary::xsd.size()));
}

}  // namespace

Item term(std::string_view text) {
  const auto inside = [](std::string_view part) { return part.substr(1, part.size() - 2); };
  if (text == "-") return {};
  if (text.starts_with('@')) return annotations::parse(text.substr(1), {});
  if (text.starts_with("_:")) return blank_item(text.substr(2));
  if (text.starts_with('<')) return iri_item(inside(text));
  if (text.ends_with('\'')) return term_item(TermView::literal(inside(text)));
  if (text.starts_with('\'')) {
    const std::size_t at = text.rfind('@');
    return term_item(TermView::tagged(inside(text.substr(0, at)), text.substr(at + 1)));
  }
  const std::size_t caret = text.rfind('^');
  if (caret == std::string_view::npos) return term_item(TermView::literal(text, Type::integer));
  const std::string_view lexical = text.substr(0, caret);
  const std::string_view type = text.substr(caret + 1);
  if (type.starts_with('<')) return term_item(TermView::literal(lexical, inside(type)));
  return term_item(TermView::literal(lexical, find_atomic_type(type)));
}

std::string shown(const Sequence& items) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : " ") + shown_term(item);
  return items.empty() ? "-" : text;
}

Caller::Caller(Services services) : context_(logging(std::move(services))) {
  statics.rdf_base = "http://base.example/a/b";
  statics.rdf_prefixes.bind("ex", "http://example.org/");
  statics.rdf_prefixes.bind("xsd", vocabulary::xsd);
}

Services Caller::logging(Services services) {
  services.log = [this](std::string_view line) { warnings.emplace_back(line); };
  return services;
}

Sequence Caller::operator()(std::string_view name, std::vector<Sequence> arguments) {
  const Builtin& builtin = standard_library().get(name, arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    coerce(arguments[i], builtin.parameter(i).type, {}, builtin.parameter(i).reading);
  }
  Sequence result = builtin.body({context_, statics}, arguments);
  require_type(result, builtin.result, {.kind = Role::Kind::result, .name = builtin.name});
  return result;
}

}  // namespace xsparql::testing
