#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/collections/nested_items.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/rdf/term_makers.hpp"
#include "runtime/functions/rdf/text_frame.hpp"
#include "runtime/functions/shortcuts.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/cast.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"

// What the computed terms of templates lower to.
namespace xsparql {
namespace {

// So that a fault in every row of a source is told once.
struct TemplateWarnings {
  absl::flat_hash_set<std::string> undeclared_prefixes;
  absl::flat_hash_set<Type> ill_typed;
  bool has_bad_graph_name = false;
};

Sequence without_arrays(const Sequence& values) {
  const auto is_array = [](const Item& item) { return item.type() == Type::array; };
  if (std::none_of(values.begin(), values.end(), is_array)) return values;
  Sequence flat;
  NestedItems items(values);
  while (const Item* item = items.next()) {
    if (is_array(*item)) {
      items.open(item->object<Array>());
    } else {
      flat.push_back(*item);
    }
  }
  return flat;
}

// The terms that `make` gives for each value. It may give an absent item, for none.
template <class Make>
Sequence term_for_each(const Sequence& values, Make make) {
  if (values.is_single() && values.first().type() != Type::array) return make(values.first());
  Sequence terms;
  for (const Item& value : without_arrays(values)) terms.append(make(value));
  return terms;
}

Sequence template_term(const Sequence& values) { return term_for_each(values, to_term); }

Sequence template_plain_literal(const Sequence& values) {
  return term_for_each(values, make_plain_literal);
}

Sequence template_iri(const Call& call, const Sequence& values) {
  return term_for_each(values,
                       [&](const Item& value) { return make_iri(value, call.statics.rdf_base); });
}

Sequence template_iri_in(std::string_view start, const Sequence& locals) {
  return term_for_each(
      locals, [&](const Item& local) { return join_iri(start, string_item(local).text()); });
}

void warn_of_undeclared_prefix(std::string_view prefix, Context& context) {
  auto& known = context.state<TemplateWarnings>().undeclared_prefixes;
  if (!known.emplace(prefix).second) return;
  context.warn(Error("", "the prefix {} is not declared, so names with it are taken as IRIs",
                     excerpt(prefix))
                   .hint("declare it in the prolog, as in `prefix ex: <http://example.org/>`"));
}

Sequence template_prefixed_name(const Call& call, const Sequence& prefixes,
                                const Sequence& locals) {
  if (locals.empty()) return {};
  return term_for_each(prefixes, [&](const Item& value) {
    std::string prefix = string_of(value);
    if (const auto start = call.statics.rdf_prefixes.find(prefix)) {
      return template_iri_in(*start, locals);
    }
    warn_of_undeclared_prefix(prefix, call.context);
    return template_iri_in(prefix += ':', locals);
  });
}

Sequence template_tagged_literal(const Sequence& values, const Sequence& languages) {
  const Sequence tags = without_arrays(languages);
  if (tags.empty()) return template_plain_literal(values);
  return term_for_each(values, [&](const Item& value) {
    return term_for_each(
        tags, [&](const Item& tag) { return make_tagged_literal(value, string_item(tag).text()); });
  });
}

bool is_ill_typed(std::string_view text, Type type) {
  return has_value_space(type) && !is_lexical_form(text, type);
}

// RDF allows such a literal, but no query will find its value.
void warn_of_ill_typed_literal(const TermView& literal, Context& context) {
  if (!is_ill_typed(literal.text, literal.type)) return;
  if (!context.state<TemplateWarnings>().ill_typed.insert(literal.type).second) return;
  try {
    cast(Item::string(literal.text), literal.type);
  } catch (const FatalError&) {
    throw;
  } catch (const Error& fault) {
    context.warn(
        Error("", "a computed literal is ill-typed: {}", fault.message()).hint(fault.hint_text()));
  }
}

Sequence template_typed_literal(const Call& call, const Sequence& values,
                                const Sequence& datatypes) {
  const Sequence iris =
      term_for_each(datatypes, [&](const Item& name) { return make_datatype(name, call.statics); });
  return term_for_each(values, [&](const Item& value) {
    return term_for_each(iris, [&](const Item& iri) {
      Item literal = make_typed_literal(value, view_of(iri).text, call.context);
      warn_of_ill_typed_literal(view_of(literal), call.context);
      return literal;
    });
  });
}

// The labels that a run makes up start with a letter, any digits and "_-", as in `g_-1` and
// `s2_-b1`. A chosen label of that shape gets an underscore, as does one that has some already.
bool needs_underscore(std::string_view label) {
  const std::size_t letter = label.find_first_not_of('_');
  if (letter == std::string_view::npos || label[letter] < 'a' || label[letter] > 'z') return false;
  const std::size_t rest = label.find_first_not_of("0123456789", letter + 1);
  return rest != std::string_view::npos && label.substr(rest).starts_with("_-");
}

// Absent if there is no label at all.
Item keyed_blank(std::string_view label, const Item& key) {
  if (label.empty() && view_of(key).kind == TermKind::blank) return key;
  std::string text(label);
  append_string(text, key);
  if (needs_underscore(text)) text.insert(0, 1, '_');
  return text.empty() ? Item() : blank_item(text);
}

std::optional<Item> create_bnode(const std::optional<Item>& label) {
  Item node = label ? keyed_blank("", *label) : Item();
  if (node.is_absent()) return std::nullopt;
  return node;
}

Sequence template_keyed_blank(std::string_view label, const Sequence& keys) {
  return term_for_each(keys, [&](const Item& key) { return keyed_blank(label, key); });
}

Item template_fresh_blank(const Call& call) { return call.context.fresh_blank(); }

Item graph_name_of(const Item& value, Context& context) {
  Item term = to_term(value);
  const TermView view = view_of(term);
  if (view.text.empty()) return {};
  if (view.kind != TermKind::literal) return term;
  if (is_absolute_iri(view.text)) return term_text(term, Type::iri);
  if (!std::exchange(context.state<TemplateWarnings>().has_bad_graph_name, true)) {
    context.warn(Error("", "the graph name {} is not an absolute IRI, so the default graph is used",
                       excerpt(view.text))
                     .hint("write <{...}> to make an IRI of it"));
  }
  return {};
}

Sequence template_graph_name(const Call& call, const Sequence& values) {
  return term_for_each(values,
                       [&](const Item& value) { return graph_name_of(value, call.context); });
}

std::optional<Item> term_as_text(std::optional<Item> term) {
  if (term && is_term(term->type())) term->set_reads_as_text();
  return term;
}

}  // namespace

ShortcutPtr shortcut_to_iri_in(KnownArguments arguments) {
  const std::string_view start = arguments[0]->first().text();
  if (!is_absolute_iri(start)) return nullptr;
  return make_shortcut([frame = TextFrame(start, "")](Lent& locals, Shortcut::LongWay long_way) {
    if (!is_one_text(*locals)) return long_way();
    Sequence iri = frame.around(locals->first().text(), not_unreserved, Type::iri);
    return iri.empty() ? long_way() : std::move(iri);
  });
}

ShortcutPtr shortcut_to_typed_literal(KnownArguments arguments) {
  const Sequence& datatypes = *arguments[1];
  if (!datatypes.is_single() || datatypes.first().type() != Type::iri) return nullptr;
  const Type type = find_datatype(datatypes.first().text());
  if (type == Type::none) return nullptr;
  return make_shortcut([type](Lent& values, Shortcut::LongWay long_way) -> Sequence {
    if (values->empty()) return {};
    if (!is_one_text(*values) || is_ill_typed(values->first().text(), type)) return long_way();
    return literal_item(values.take().take_first(), type);
  });
}

void add_template_terms(FunctionLibrary& library) {
  library.add<template_term>({.name = "op:term"});
  library.add<template_plain_literal>({.name = "op:plain-literal"});
  library.add<template_iri>({.name = "op:iri"});
  library.add<template_iri_in>({.name = "op:iri-in"});
  library.add<template_prefixed_name>({.name = "op:prefixed-name"});
  library.add<template_tagged_literal>({.name = "op:tagged-literal"});
  library.add<template_typed_literal>({.name = "op:typed-literal"});
  library.add<template_keyed_blank>({.name = "op:keyed-blank"});
  library.add<create_bnode>(
      {.name = "xsparql:createBNode",
       .summary = "The blank node with this label, which is the same one throughout a run."});
  library.add<template_fresh_blank>({.name = "op:fresh-blank", .effects = Effects::fresh});
  library.add<template_graph_name>({.name = "op:graph-name"});
  library.add<term_as_text>({.name = "op:as-text"});
}

}  // namespace xsparql
