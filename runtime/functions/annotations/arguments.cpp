#include "runtime/functions/annotations/arguments.hpp"

#include <array>

#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/temporal.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

// Saves looking the program's domain up for each row.
struct LastNamedDomain {
  std::string name;
  const annotations::Domain* domain = nullptr;
};

// Text that is a whole IRI, and no prefixed name.
bool is_bare_iri(std::string_view text, const Namespaces& prefixes) {
  return is_absolute_iri(text) && !prefixes.find(text.substr(0, text.find(':')));
}

}  // namespace

annotations::Notation notation_of(const Call& call) {
  auto& last = call.context.state<LastNamedDomain>();
  if (const std::string& name = call.statics.domain; name != last.name) {
    last = {name, name.empty() ? nullptr : &annotations::named_domain(name)};
  }
  return {last.domain, &call.statics.rdf_prefixes, call.statics.rdf_base, call.context.now()};
}

Item annotation_argument(const Item& value, const annotations::Notation& notation) {
  if (Item given = annotations::as_annotation(value, notation.now); !given.is_absent())
    return given;
  const Item term = to_term(value);
  if (const TermView view = view_of(term); view.kind == TermKind::literal) {
    const std::string_view text = trim_space(view.text);
    // As ⊤ it would make a missing value mean "always", or "for everybody".
    if (text.empty()) throw Error("", "an empty string is no annotation");
    if (!is_bare_iri(text, *notation.prefixes)) return annotations::parse(text, notation);
  }
  return annotations::parse(std::array<std::string_view, 2>{}, {&term, 1}, notation);
}

Item annotation_argument(const Call& call, const Item& value) {
  return value.type() == Type::annotation ? value : annotation_argument(value, notation_of(call));
}

Item required_part(const Item& annotation, const annotations::Domain& domain) {
  if (Item part = annotations::component(annotation, domain); !part.is_absent()) return part;
  const annotations::Domain& own = annotations::domain_of(annotation);
  if (own.parts().empty()) return annotations::widen(annotation, domain);
  throw Error("XPTY0004", "expected a {} annotation, but {} is {}", domain.name(),
              excerpt(string_of(annotation)), own.name());
}

Item interval_between(const Call& call, const Item& start, const Item& end) {
  constexpr std::array<std::string_view, 3> pieces{"[", ",", "]"};
  return annotations::parse(pieces, std::array{start, end},
                            {.domain = &annotations::temporal_domain(), .now = call.context.now()});
}

std::string_view interned_text(std::string_view text) { return Name({}, text).local(); }

}  // namespace xsparql
