#include "adapters/xml/reading/utf16.hpp"

#include <unicode/unistr.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <array>
#include <cstdint>

namespace xsparql::xml {
namespace {

constexpr std::size_t ascii_block = 16;

// Narrows a block, and returns whether it was all ASCII. Compilers turn this into vector code.
bool narrow_block(const char16_t* units, char* bytes) {
  std::array<char, ascii_block> narrow{};
  char16_t all = 0;
  for (std::size_t at = 0; at < ascii_block; ++at) {
    all |= units[at];
    narrow[at] = static_cast<char>(units[at]);
  }
  std::memcpy(bytes, narrow.data(), narrow.size());
  return all < 0x80;
}

}  // namespace

std::string_view Utf8Converter::convert(std::u16string_view text) {
  buffer_.truncate(0);
  char* const bytes = buffer_.extend(3 * text.size() + U8_MAX_LENGTH);
  std::size_t size = 0;
  while (!text.empty()) {
    const std::u16string_view block = text.substr(0, ascii_block);
    text.remove_prefix(block.size());
    if (block.size() == ascii_block && narrow_block(block.data(), bytes + size)) {
      size += ascii_block;
      continue;
    }
    for (const char32_t unit : block) {
      if (unit < 0x80) {
        bytes[size++] = static_cast<char>(unit);
      } else if (U16_IS_LEAD(unit)) {
        lead_surrogate_ = unit;
      } else {
        const char32_t c = U16_IS_TRAIL(unit) ? U16_GET_SUPPLEMENTARY(lead_surrogate_, unit) : unit;
        U8_APPEND_UNSAFE(bytes, size, c);
      }
    }
  }
  return {bytes, size};
}

std::string to_utf8(const char16_t* text) {
  return text == nullptr ? "" : std::string(Utf8Converter().convert(text));
}

std::u16string to_utf16(std::string_view text) {
  const auto units = icu::UnicodeString::fromUTF8(text);
  return {units.getBuffer(), static_cast<std::size_t>(units.length())};
}

}  // namespace xsparql::xml
