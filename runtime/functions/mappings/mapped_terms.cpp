#include <algorithm>
#include <set>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/functions/rdf/text_frame.hpp"
#include "runtime/functions/shortcuts.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/value_errors.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/context.hpp"

// What term maps lower to. Each takes any number of values, as a reference may give several.
// A `rule` names the triples map, for messages. Unless `is_strict`, a data error is a warning.
namespace xsparql {
namespace {

using AppendValue = void (*)(std::string&, std::string_view);

void append_verbatim(std::string& out, std::string_view text) { out += text; }
void append_uri_safe(std::string& out, std::string_view text) { out += encode_for_uri(text); }

// The parts are texts and values in turn, with a text at each end.
void fill_parts(std::span<const Sequence> parts, AppendValue append, std::string& text,
                Sequence& results) {
  text += parts[0].first().text();
  if (parts.size() == 1) return results.push_back(Item::string(text));
  const std::size_t size = text.size();
  for (const Item& value : parts[1]) {
    text.resize(size);
    append(text, string_item(value).text());
    fill_parts(parts.subspan(2), append, text, results);
  }
}

template <AppendValue Append>
Many<String> fill_template(Rest<Sequence> parts) {
  thread_local std::string text;  // Keeps its capacity, so that a row allocates only its item.
  text.clear();
  Sequence results;
  fill_parts(parts, Append, text, results);
  return results;
}

// Of a template that no value can make an invalid or a relative IRI.
Sequence fill_safe_template(Rest<Sequence> parts) {
  Sequence iris;
  for (const Item& text : fill_template<append_iri_safe>(parts))
    iris.push_back(text.as_type(Type::iri));
  return iris;
}

// For one value with nothing to escape.
ShortcutPtr shortcut_to_filling(KnownArguments parts, Type result) {
  if (parts.size() != 3) return nullptr;
  const TextFrame frame(parts[0]->first().text(), parts[2]->first().text());
  return make_shortcut([frame, result](Lent& values, Shortcut::LongWay long_way) {
    if (!is_one_text(*values)) return long_way();
    Sequence text = frame.around(values->first().text(), not_unreserved, result);
    return text.empty() ? long_way() : std::move(text);
  });
}

struct DroppedTerms {
  std::size_t count = 0;
};

void reject_term(const Error& fault, bool is_strict, Context& context) {
  constexpr std::size_t most_warnings = 20;
  if (is_strict) return raise_or_skip(fault, context);
  const std::size_t count = ++context.state<DroppedTerms>().count;
  if (count <= most_warnings) warn_of_record(fault, context);
  if (count == most_warnings + 1)
    context.warn(Error("", "more bad terms are left out, unreported"));
}

// R2RML puts the base before a relative IRI, and does not resolve it.
Sequence mapped_iris(const Call& call, const Sequence& values, std::string_view rule,
                     bool is_strict) {
  const std::string& base = call.statics.rdf_base;
  Sequence iris;
  for (const Item& value : values) {
    Item text = string_item(value);
    if (is_absolute_iri(text.text())) {
      iris.push_back(std::move(text).as_type(Type::iri));
      continue;
    }
    const bool is_relative = !has_scheme(text.text());
    const std::string whole = (is_relative ? base : "") + std::string(text.text());
    if (is_absolute_iri(whole)) {
      iris.push_back(iri_item(whole));
    } else if (is_relative && base.empty()) {
      throw Error("", "{} makes the relative IRI {}", rule, excerpt(whole))
          .hint("give a base with --base IRI");
    } else {
      reject_term(Error("", "{} makes {}, which is not a valid IRI", rule, excerpt(whole))
                      .hint("a template escapes its values; a column or a reference does not"),
                  is_strict, call.context);
    }
  }
  return iris;
}

// The prefix keeps labels that come from data apart from those of rows.
Sequence mapped_blanks(const Sequence& values, std::string_view prefix) {
  thread_local std::string label;
  Sequence blanks;
  for (const Item& value : values) {
    append_string(label.assign(prefix), value);
    blanks.push_back(value.type() == Type::blank ? value : blank_item(label));
  }
  return blanks;
}

Sequence natural_literals(const Sequence& values) {
  Sequence literals;
  for (const Item& value : values) {
    Item term = value.type() == Type::node ? Item() : to_term(value);
    literals.push_back(view_of(term).kind == TermKind::literal ? std::move(term)
                                                               : literal_item(string_item(value)));
  }
  return literals;
}

bool is_value_of(Type type, std::string_view text) {
  return type == Type::none || type == Type::qname || is_lexical_form(text, type);
}

std::string ill_typed_hint(const Item& text, Type type) {
  if (text.text().empty()) return "rml:null \"\", or --csv null=, makes an empty field no value";
  // A mapping has no casts, so the advice for a script would not help.
  if (is_decimal(type) && is_lexical_form(text.text(), Type::xs_double) &&
      !is_lexical_form(text.text(), Type::integer)) {
    if (is_lexical_form(text.text(), Type::decimal)) return "use xsd:decimal";
    return "use xsd:double; if it is a floating-point column, an SQL query can also cast it to "
           "text";
  }
  if (type == Type::date && is_lexical_form(text.text(), Type::date_time))
    return "use xsd:dateTime";
  if (type == Type::date_time && is_lexical_form(text.text(), Type::date)) return "use xsd:date";
  return type == Type::none ? "" : cast_error(ValueFault::malformed, text, type).hint_text();
}

struct IllTypedRules : std::set<std::pair<std::string, Type>> {};

// The older vocabulary writes such a literal all the same. Once for each rule and type is enough.
void warn_if_ill_typed(const Item& text, const TermView& sample, std::string_view rule,
                       Context& context) {
  if (!is_numeric(sample.type) && !is_calendar(sample.type)) return;
  if (is_value_of(sample.type, text.text())) return;
  if (!context.state<IllTypedRules>().emplace(rule, sample.type).second) return;
  context.warn(Error("", "{} writes {}, which is not a value of <{}>", rule, excerpt(text.text()),
                     sample.datatype)
                   .hint(ill_typed_hint(text, sample.type)));
}

// A datatype is its IRI or, where the compiler has looked that up, any literal that has it.
Sequence typed_literals(const Call& call, const Sequence& values, const Sequence& datatypes,
                        std::string_view rule, bool is_strict) {
  Sequence literals;
  for (const Item& datatype : datatypes) {
    TermView sample = view_of(datatype);
    if (sample.kind == TermKind::iri) sample = TermView::literal("", sample.text);
    for (const Item& value : values) {
      Item text = string_item(value);
      if ((is_strict && !is_value_of(sample.type, text.text())) ||
          sample.datatype == vocabulary::rdf_lang_string) {
        reject_term(Error("", "{} makes {}, which is not a value of <{}>", rule,
                          excerpt(text.text()), sample.datatype)
                        .hint(ill_typed_hint(text, sample.type)),
                    is_strict, call.context);
      } else {
        if (!is_strict) warn_if_ill_typed(text, sample, rule, call.context);
        literals.push_back(sample.type == Type::none
                               ? term_item(TermView::literal(text.text(), sample.datatype))
                               : literal_item(std::move(text), sample.type));
      }
    }
  }
  return literals;
}

Sequence tagged_literals(const Call& call, const Sequence& values, const Sequence& languages,
                         std::string_view rule, bool is_strict) {
  if (values.empty()) return {};
  Sequence literals;
  for (const Item& language : languages) {
    const Item tag = string_item(language);
    if (!is_mapped_language(tag.text())) {
      reject_term(Error("", "{} makes {}, which is not a language tag", rule, excerpt(tag.text())),
                  is_strict, call.context);
      continue;
    }
    for (const Item& value : values)
      literals.push_back(term_item(TermView::tagged(string_item(value).text(), tag.text())));
  }
  return literals;
}

// What a reference has selected, as terms, but for the null markers.
Sequence reference_values(const Sequence& items, const Many<String>& nulls) {
  Sequence values;
  for (const Item& item : items) {
    Item value = item.type() == Type::node ? literal_item(string_item(item)) : to_term(item);
    const auto is_same = [&](const Item& null) { return null.text() == view_of(value).text; };
    if (std::none_of(nulls.begin(), nulls.end(), is_same)) values.push_back(std::move(value));
  }
  return values;
}

Many<String> mapped_strings(const Sequence& values) {
  Sequence strings;
  for (const Item& value : values) strings.push_back(string_item(value));
  return strings;
}

bool is_mapped_true(const Sequence& values) {
  return !values.empty() && string_item(values.first()).text() == "true";
}

Sequence target_graph(const Sequence& name) {
  return names_default_graph(view_of(name.first()).text) ? Sequence() : name;
}

}  // namespace

ShortcutPtr shortcut_to_template(KnownArguments arguments) {
  return shortcut_to_filling(arguments, Type::string);
}

ShortcutPtr shortcut_to_safe_template(KnownArguments arguments) {
  return shortcut_to_filling(arguments, Type::iri);
}

ShortcutPtr shortcut_to_mapped_iris(KnownArguments /*arguments*/) {
  return make_shortcut([](Lent& values, Shortcut::LongWay long_way) -> Sequence {
    if (!is_one_text(*values) || !is_absolute_iri(values->first().text())) return long_way();
    return values.take().take_first().as_type(Type::iri);
  });
}

ShortcutPtr shortcut_to_mapped_literals(KnownArguments arguments) {
  const Type type = arguments[1]->is_single() ? view_of(arguments[1]->first()).type : Type::none;
  if (type == Type::none) return nullptr;
  return make_shortcut([type](Lent& values, Shortcut::LongWay long_way) -> Sequence {
    if (values->empty()) return {};
    if (!is_one_text(*values) || !is_value_of(type, values->first().text())) return long_way();
    return literal_item(values.take().take_first(), type);
  });
}

void add_mapped_terms(FunctionLibrary& library) {
  library.add<fill_template<append_verbatim>>({.name = "op:template"});
  library.add<fill_template<append_iri_safe>>({.name = "op:iri-template"});
  library.add<fill_template<append_uri_safe>>({.name = "op:uri-template"});
  library.add<fill_safe_template>({.name = "op:template-iris"});
  library.add<mapped_iris>({.name = "op:iris"});
  library.add<mapped_blanks>({.name = "op:blanks"});
  library.add<natural_literals>({.name = "op:literals"});
  library.add<typed_literals>({.name = "op:typed-literals"});
  library.add<tagged_literals>({.name = "op:tagged-literals"});
  library.add<reference_values>({.name = "op:values"});
  library.add<mapped_strings>({.name = "op:strings"});
  library.add<is_mapped_true>({.name = "op:is-true"});
  library.add<target_graph>({.name = "op:target-graph"});
}

}  // namespace xsparql
