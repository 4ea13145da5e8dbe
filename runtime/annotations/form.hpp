#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/annotations/annotation.hpp"

namespace xsparql::annotations {

// The syntax of an annotation, which all domains share, before a domain gives it a meaning.
struct Form {
  enum class Kind : std::uint8_t {
    word,        // 2008, -inf, ann, ex:a
    quoted,      // "13:48"
    computed,    // The text of a computed value.
    iri,         // <a>, resolved, or a computed IRI.
    annotation,  // A computed annotation.
    list,        // [a, b]
    tuple,       // (a, b)
    any_of,      // {a, b} and a | b
    all_of,      // a & b
  };

  Kind kind = Kind::word;
  std::string text;
  Item annotation;
  std::vector<Form> parts;

  bool has_text() const { return kind <= Kind::iri; }
  // For messages.
  std::string describe() const;
};

// Takes what parse() takes.
Form parse_form(std::span<const std::string_view> pieces, std::span<const Item> values,
                const Notation& notation);
// The value of a form in a domain, whatever domain the notation names.
Item read_form(const Form& form, const Domain& domain, const Notation& notation);
// The domain that a form's shape points to. Throws if there is none.
const Domain& domain_by_shape(const Form& form);

// The IRI of a word that holds a colon.
std::string expand_prefixed_name(std::string_view word, const Notation& notation);
// Whether the text reads back as one word.
bool is_word(std::string_view text);
void append_quoted(std::string& text, std::string_view content);
// A numeral without its exponent, as xs:decimal wants it. Nothing if the text is no numeral.
std::optional<std::string> plain_numeral(std::string_view text);

}  // namespace xsparql::annotations
