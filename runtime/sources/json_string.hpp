#pragma once

#include <cstddef>
#include <string>

// What JSON's readers and writers share.
namespace xsparql {

// How deep arrays and objects may nest.
constexpr std::size_t json_depth_limit = 2000;

// What the W3C has writers escape, which is more than JSON demands.
constexpr bool needs_json_escape(char32_t c) {
  return c < ' ' || c == '"' || c == '\\' || c == '/' || (c >= 0x7F && c <= 0x9F);
}

// `\n` and the like where there is such a form, else one or two `\uXXXX`.
std::string json_escape(char32_t c);

}  // namespace xsparql
