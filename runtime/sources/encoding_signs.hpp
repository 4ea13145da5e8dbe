#pragma once

#include <string_view>

// What the bytes of a text that declares no encoding suggest.
namespace xsparql {

// "UTF-16LE", "UTF-16BE" or "".
std::string_view guess_utf16(std::string_view start);
// Even if it is damaged here and there.
bool looks_like_utf8(std::string_view bytes);
// Whether bytes that are not UTF-8 read as Western European text.
bool looks_like_windows_1252(std::string_view bytes);

}  // namespace xsparql
