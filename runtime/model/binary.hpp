#pragma once

#include <optional>
#include <string>
#include <string_view>

// The text of xs:hexBinary and xs:base64Binary values. An item of either has its bytes as text().
namespace xsparql {

std::optional<std::string> decode_hex_binary(std::string_view text);
// White space may stand anywhere.
std::optional<std::string> decode_base64_binary(std::string_view text);

// In capitals.
void append_hex_binary(std::string& text, std::string_view bytes);
void append_base64_binary(std::string& text, std::string_view bytes);

}  // namespace xsparql
