#include <algorithm>

#include "runtime/annotations/compound.hpp"
#include "runtime/annotations/degrees.hpp"
#include "runtime/annotations/fold.hpp"
#include "runtime/annotations/form.hpp"
#include "runtime/annotations/formula_domains.hpp"
#include "runtime/annotations/registry.hpp"
#include "runtime/annotations/temporal.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"

// From text to a value: which domain it is in, and what all domains write alike.
namespace xsparql::annotations {
namespace {

constexpr const char* general_hint =
    "write a time as [2008,2012], a degree as 0.9, a source as <http://a.example>, credentials as "
    "[ann], and several of these as (<http://a.example>, [2008,2012])";

bool spells_top(const Form& form) {
  return form.kind == Form::Kind::word && (form.text == "true" || form.text == "⊤");
}

bool spells_bottom(const Form& form) {
  return form.kind == Form::Kind::word && (form.text == "false" || form.text == "⊥");
}

// Anything doubtful counts as a time, so that a bad date is an error and not a credential.
bool looks_like_credential(const Form& form) {
  switch (form.kind) {
    case Form::Kind::list:
    case Form::Kind::iri: return true;
    case Form::Kind::word: return !looks_like_time(form.text);
    case Form::Kind::computed: return is_ncname(form.text) && !looks_like_time(form.text);
    default: return false;
  }
}

const Domain& shape_of_text(const Form& form) {
  if (spells_top(form) || spells_bottom(form)) return crisp_domain();
  if (plain_numeral(form.text)) return fuzzy_domain(TNorm::minimum);
  const bool is_source = form.kind == Form::Kind::word ? form.text.find(':') != std::string::npos
                                                       : has_scheme(form.text);
  if (is_source) return provenance_domain();
  throw Error("", "{} is a value of no domain", form.describe());
}

const Domain& shape_of_tuple(const Form& form) {
  if (form.parts.empty()) throw Error("", "a tuple cannot be empty");
  const auto is_numeral = [](const Form& part) { return plain_numeral(part.text).has_value(); };
  if (form.parts.size() == 2 && std::all_of(form.parts.begin(), form.parts.end(), is_numeral)) {
    return trust_domain();
  }
  std::vector<const Domain*> parts;
  for (const Form& part : form.parts) {
    const Domain& domain = domain_by_shape(part);
    if (is_compound(domain)) throw Error("", "a part of a tuple cannot itself be compound");
    // Only provenance prints its ⊤ as `true`.
    parts.push_back(&domain == &crisp_domain() ? &provenance_domain() : &domain);
  }
  return compound_domain(parts);
}

const Domain& shape_of_members(const Form& form) {
  const Domain* widest = &crisp_domain();
  for (const Form& member : form.parts) {
    const Domain& domain = domain_by_shape(member);
    if (contains(*widest, domain)) continue;
    if (!contains(domain, *widest)) {
      throw Error("", "it mixes {} and {} values", widest->name(), domain.name());
    }
    widest = &domain;
  }
  return *widest;
}

Item read_members(const Form& form, const Domain& domain, const Notation& notation) {
  const bool is_sum = form.kind == Form::Kind::any_of;
  Fold fold(is_sum ? oplus : otimes);
  for (const Form& member : form.parts) fold.add(read_form(member, domain, notation));
  return fold.result(is_sum ? domain.bottom() : domain.top());
}

std::string as_written(std::span<const std::string_view> pieces, std::span<const Item> values) {
  std::string text(pieces.front());
  for (std::size_t i = 0; i < values.size(); ++i) {
    append_string(text, values[i]);
    text += pieces[i + 1];
  }
  return excerpt(trim_space(text));
}

}  // namespace

const Domain& domain_by_shape(const Form& form) {
  switch (form.kind) {
    case Form::Kind::iri: return provenance_domain();
    case Form::Kind::annotation: return domain_of(form.annotation);
    case Form::Kind::list:
      if (std::all_of(form.parts.begin(), form.parts.end(), looks_like_credential)) {
        return access_domain();
      }
      return temporal_domain();
    case Form::Kind::tuple: return shape_of_tuple(form);
    case Form::Kind::any_of:
    case Form::Kind::all_of: return shape_of_members(form);
    default: return shape_of_text(form);
  }
}

Item read_form(const Form& form, const Domain& domain, const Notation& notation) {
  if (form.kind >= Form::Kind::any_of) return read_members(form, domain, notation);
  if (form.kind == Form::Kind::annotation) return widen(form.annotation, domain);
  if (spells_top(form)) return domain.top();
  if (spells_bottom(form)) return domain.bottom();
  return domain.read(form, notation);
}

Item parse(std::string_view text, const Notation& notation) {
  if (!trim_space(text).empty()) return parse({&text, 1}, {}, notation);
  return (notation.domain == nullptr ? crisp_domain() : *notation.domain).top();
}

Item parse(std::span<const std::string_view> pieces, std::span<const Item> values,
           const Notation& notation) {
  try {
    const Form form = parse_form(pieces, values, notation);
    return read_form(form, notation.domain == nullptr ? domain_by_shape(form) : *notation.domain,
                     notation);
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    throw Error(error.code(), "invalid annotation {}: {}", as_written(pieces, values),
                error.message())
        .hint(error.hint_text().empty() ? general_hint : error.hint_text());
  }
}

Item from_literal(const TermView& term, const Item& now) {
  const Domain* domain = domain_of_datatype(term.datatype);
  return domain == nullptr ? Item() : parse(term.text, {.domain = domain, .now = now});
}

Item as_annotation(const Item& item, const Item& now) {
  return item.type() == Type::annotation ? item : from_literal(view_of(item), now);
}

}  // namespace xsparql::annotations
