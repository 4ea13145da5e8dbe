#include "runtime/model/characters.hpp"

#include <algorithm>

#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

constexpr std::string_view xml_spaces = " \t\n\r";

constexpr bool within(char32_t c, char32_t first, char32_t last) { return c >= first && c <= last; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

bool is_name_start(char32_t c) {
  if (c < 0x80) return within(c, 'a', 'z') || within(c, 'A', 'Z') || c == '_';
  return (within(c, 0xC0, 0x2FF) && c != 0xD7 && c != 0xF7) ||
         (within(c, 0x370, 0x1FFF) && c != 0x37E) || within(c, 0x200C, 0x200D) ||
         within(c, 0x2070, 0x218F) || within(c, 0x2C00, 0x2FEF) || within(c, 0x3001, 0xD7FF) ||
         within(c, 0xF900, 0xFDCF) || within(c, 0xFDF0, 0xFFFD) || within(c, 0x10000, 0xEFFFF);
}

bool is_name_char(char32_t c) {
  return is_name_start(c) || within(c, '0', '9') || c == '-' || c == '.' || c == 0xB7 ||
         within(c, 0x300, 0x36F) || within(c, 0x203F, 0x2040);
}

bool is_ncname(std::string_view text) {
  std::size_t at = 0;
  if (text.empty() || !is_name_start(utf8::next(text, at))) return false;
  while (at < text.size()) {
    if (!is_name_char(utf8::next(text, at))) return false;
  }
  return true;
}

std::string_view trim_space(std::string_view text) {
  while (!text.empty() && is_xml_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_xml_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string collapse_space(std::string_view text) {
  std::string collapsed;
  collapsed.reserve(text.size());
  for (const char c : trim_space(text)) {
    if (!is_xml_space(c)) {
      collapsed += c;
    } else if (collapsed.back() != ' ') {
      collapsed += ' ';
    }
  }
  return collapsed;
}

std::vector<std::string_view> split_at_space(std::string_view text) {
  std::vector<std::string_view> words;
  std::size_t start = text.find_first_not_of(xml_spaces);
  while (start != std::string_view::npos) {
    const std::size_t end = text.find_first_of(xml_spaces, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(xml_spaces, end);
  }
  return words;
}

std::string ascii_lower(std::string_view text) {
  std::string lowered(text);
  std::transform(lowered.begin(), lowered.end(), lowered.begin(), lower);
  return lowered;
}

bool equal_ignoring_ascii_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

}  // namespace xsparql
