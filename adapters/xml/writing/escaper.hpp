#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "adapters/xml/writing/page.hpp"

struct UNormalizer2;

namespace xsparql::xml {

// Where characters stand, which decides how they are escaped.
enum class Escaping : std::uint8_t {
  text,
  attribute,
  html_attribute,
  cdata,   // Gives whole sections.
  markup,  // Names, comments and scripts, which have no escapes.
  plain,   // The text method.
  json,    // Inside the quotes.
};

// The last phases of serialization: character maps, Unicode normalization and escapes.
class Escaper {
 public:
  // Throws SESU0011 for an unknown normalization form.
  Escaper(const Serialization& parameters, Page& page);

  // Whether the pieces of one text may be written separately.
  bool takes_pieces() const { return normalizer_ == nullptr; }

  // The content of a node, or a string.
  void write(std::string_view text, Escaping where) {
    if (normalizer_ == nullptr && map_.empty()) {
      escape(text, where);
    } else {
      map_and_normalize(text, where);
    }
  }
  // Without the character map and normalization.
  void escape(std::string_view text, Escaping where);
  // Throws unless it can stand as Escaping::markup.
  void check_markup(std::string_view text) const;

  std::string normalized(std::string_view text) const;

 private:
  void map_and_normalize(std::string_view text, Escaping where);
  void escape_characters(std::string_view text, Escaping where);
  void escape_in_content(char32_t c, std::string_view rest, Escaping where);
  void write_cdata(std::string_view text);
  bool needs_reference(char32_t c) const;
  void put_character(char32_t c);
  void put_reference(char32_t c);
  void require_encodable(char32_t c) const;

  Page& page_;
  // For each byte, a bit for each Escaping in which it may need more than a copy.
  std::array<std::uint8_t, 256> special_;
  absl::flat_hash_map<char32_t, std::string> map_;
  const UNormalizer2* normalizer_;
  bool is_xml_1_1_;
  bool is_html_4_;
};

// Percent-encodes the normal form C of a URI, as fn:escape-html-uri does.
std::string escape_html_uri(std::string_view uri);

}  // namespace xsparql::xml
