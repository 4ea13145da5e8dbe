#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// All text in the runtime is valid UTF-8; readers check it with first_invalid().
namespace xsparql::utf8 {

constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) >> 6U) == 2; }

std::size_t count(std::string_view text);
// The byte offset of a code point, or the text's size if it has fewer.
std::size_t offset(std::string_view text, std::size_t code_points);
// Decodes the code point at a byte offset, and moves the offset past it.
char32_t next(std::string_view text, std::size_t& at);
void append(std::string& text, char32_t code_point);
std::u32string decode(std::string_view text);
std::string encode(std::u32string_view code_points);
bool is_ascii(std::string_view bytes);
// The offset of the first byte that is not well-formed UTF-8, or npos.
std::size_t first_invalid(std::string_view bytes);

}  // namespace xsparql::utf8
