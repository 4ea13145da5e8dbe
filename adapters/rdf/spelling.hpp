#pragma once

#include <string>
#include <string_view>

#include "runtime/model/flat_array.hpp"
#include "runtime/model/term.hpp"

// Text and terms as the formats spell them. Each function appends to `out`, or throws an Error if
// no spelling would read back the same.
namespace xsparql::rdf {

// In double quotes, for N-Triples, Turtle and JSON alike.
void append_quoted(std::string& out, std::string_view text);
// In three double quotes, with its line feeds as they are.
void append_long_quoted(std::string& out, std::string_view text);
// For an element's content, or an attribute's value between double quotes.
void append_xml_text(std::string& out, std::string_view text);
void append_xml_attribute(std::string& out, std::string_view text);

// In angle brackets.
void append_iri(std::string& out, std::string_view iri);
// It cannot write a space, `<`, `>` or U+0000: readers refuse those even as escapes.
bool is_writable_in_iri(unsigned char byte);
// Throws if append_iri() would.
void check_iri(std::string_view iri);
// As N-Triples has it.
void append_literal(std::string& out, const TermView& literal);

// With no memory of other blank nodes, so that it suits a stream.
void append_blank(std::string& out, std::string_view label);
// Any term, as N-Triples has it.
void append_line_term(std::string& out, const TermView& term);
// The same, but quicker. It appends nothing and returns false unless the term is of the usual kind:
// an IRI or a literal with nothing to escape.
bool append_plain_term(FlatArray<char>& out, const TermView& term);

// Whether Turtle's short form for numbers and booleans keeps both its spelling and its datatype.
bool is_bare_literal(const TermView& literal);

void append_number(std::string& out, std::uint64_t number);

}  // namespace xsparql::rdf
