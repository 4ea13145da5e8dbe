#include "runtime/sources/encoding_signs.hpp"

#include <algorithm>
#include <array>

#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

// A no-break space parts words, and a row of dots, dashes, euros or pounds is one sign.
bool continues_high_run(std::string_view bytes, std::size_t at) {
  constexpr std::string_view repeated_signs = "\x80\x85\x95\x96\x97\xA3";
  const char byte = bytes[at];
  if (static_cast<unsigned char>(byte) < 0x80 || byte == '\xA0') return false;
  return at == 0 || bytes[at - 1] != byte || repeated_signs.find(byte) == std::string_view::npos;
}

bool has_latin_letter_at(std::string_view bytes, std::size_t at) {
  return at < bytes.size() && (bytes[at] | ' ') >= 'a' && (bytes[at] | ' ') <= 'z';
}

// Western words have a few letters outside ASCII, among plain ones. The words of other scripts, and
// each of the Chinese, Japanese and Korean characters, are runs of such bytes.
bool has_western_words(std::string_view bytes) {
  constexpr std::size_t longest_western_run = 3;
  std::ptrdiff_t evidence = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::size_t start = at;
    while (at < bytes.size() && continues_high_run(bytes, at)) ++at;
    if (at - start > longest_western_run) return false;
    if (at == start) continue;
    const bool is_western =
        at - start == 1 || has_latin_letter_at(bytes, start - 1) || has_latin_letter_at(bytes, at);
    evidence += is_western ? 1 : -2;
  }
  return evidence >= 0;
}

}  // namespace

// Markup, digits and Latin letters leave every other byte of UTF-16 zero.
std::string_view guess_utf16(std::string_view start) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more <= 2 * fewer || more * 8 < start.size()) return "";
  return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

// Text in Windows-1252 has few byte pairs that are UTF-8 by chance; damaged UTF-8 has many.
bool looks_like_utf8(std::string_view bytes) {
  std::ptrdiff_t evidence = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const char32_t c = utf8::next(bytes, at);
    if (c >= 0x80) evidence += c == U'\uFFFD' ? -1 : 2;
  }
  return evidence >= 0;
}

bool looks_like_windows_1252(std::string_view bytes) {
  constexpr std::array unassigned{'\0', '\x81', '\x8D', '\x8F', '\x90', '\x9D'};
  const auto is_there = [&](char byte) { return bytes.find(byte) != std::string_view::npos; };
  return std::none_of(unassigned.begin(), unassigned.end(), is_there) && has_western_words(bytes) &&
         !looks_like_utf8(bytes);
}

}  // namespace xsparql
