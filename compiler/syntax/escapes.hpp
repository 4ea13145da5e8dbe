#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "compiler/syntax/program_text.hpp"

// From text as it is written to the characters that it means. Each `part` is a view into the
// program, so that a bad escape is reported at its own place.
namespace xsparql::syntax {

struct CodePointEscape {
  char32_t value;
  std::size_t length;
};

// The `\uXXXX` or `\UXXXXXXXX` with which the text starts.
std::optional<CodePointEscape> code_point_escape(std::string_view text);
constexpr bool is_scalar_value(char32_t c) { return c < 0xD800 || (c > 0xDFFF && c <= 0x10FFFF); }

void check_xml_characters(const ProgramText& text, std::string_view part);

// These take the quotes or angle brackets too.
std::string decode_xquery_string(const ProgramText& text, std::string_view part);
std::string decode_sql_string(const ProgramText& text, std::string_view part);
std::string decode_rdf_string(const ProgramText& text, std::string_view part);
std::string decode_iri(const ProgramText& text, std::string_view part);

std::string decode_element_text(const ProgramText& text, std::string_view part);
std::string decode_attribute_text(const ProgramText& text, std::string_view part, char quote);
std::string decode_rdf_name(const ProgramText& text, std::string_view part);

// Splits `local`, `prefix:local` or `Q{uri}local`.
ast::Name decode_xquery_name(const ProgramText& text, std::string_view part);

}  // namespace xsparql::syntax
