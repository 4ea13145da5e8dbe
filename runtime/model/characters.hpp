#pragma once

#include <string>
#include <string_view>
#include <vector>

// The character classes of XML 1.0, fifth edition.
namespace xsparql {

constexpr bool is_xml_space(char32_t c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
constexpr bool is_xml_char(char32_t c) {
  if (c < 0x20) return is_xml_space(c);
  return c < 0xD800 || (c >= 0xE000 && c <= 0xFFFD) || (c >= 0x10000 && c <= 0x10FFFF);
}

// Neither takes the colon.
bool is_name_start(char32_t c);
bool is_name_char(char32_t c);
bool is_ncname(std::string_view text);

std::string_view trim_space(std::string_view text);
// Trims, and turns each run of white space into one space.
std::string collapse_space(std::string_view text);
std::vector<std::string_view> split_at_space(std::string_view text);

std::string ascii_lower(std::string_view text);
bool equal_ignoring_ascii_case(std::string_view a, std::string_view b);

}  // namespace xsparql
