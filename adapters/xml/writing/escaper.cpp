#include "adapters/xml/writing/escaper.hpp"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/unorm2.h>

#include "adapters/xml/writing/html.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/json_string.hpp"

namespace xsparql::xml {
namespace {

constexpr std::uint8_t bit_for(Escaping where) {
  return static_cast<std::uint8_t>(1U << static_cast<unsigned>(where));
}

constexpr std::array<std::uint8_t, 256> special_bytes = [] {
  std::array<std::uint8_t, 256> bytes{};
  const auto mark = [&](Escaping where, std::string_view own) {
    for (unsigned char c = 0; c < ' '; ++c) {
      if (c != '\n' && c != '\t') bytes[c] |= bit_for(where);
    }
    for (const unsigned char c : own) bytes[c] |= bit_for(where);
    // The controls from U+007F on, U+2028, U+FFFE and U+FFFF start with these.
    for (const unsigned char c : {0x7F, 0xC2, 0xE2, 0xEF}) bytes[c] |= bit_for(where);
  };
  mark(Escaping::text, "&<>");
  mark(Escaping::attribute, "&<>\"\t\n");
  mark(Escaping::html_attribute, "&\"\t\n");
  mark(Escaping::json, "\"\\/\t\n");
  return bytes;
}();

const UNormalizer2* find_normalizer(std::string_view form) {
  if (form == "none") return nullptr;
  UErrorCode status = U_ZERO_ERROR;
  const UNormalizer2* found = nullptr;
  if (form == "NFC") found = unorm2_getNFCInstance(&status);
  if (form == "NFD") found = unorm2_getNFDInstance(&status);
  if (form == "NFKC") found = unorm2_getNFKCInstance(&status);
  if (form == "NFKD") found = unorm2_getNFKDInstance(&status);
  if (found != nullptr) return found;
  throw Error("SESU0011", "the normalization form {} is not supported", excerpt(form))
      .hint("there are NFC, NFD, NFKC, NFKD and none");
}

std::string normal_form(std::string_view text, const UNormalizer2* normalizer) {
  std::string normal;
  icu::StringByteSink<std::string> sink(&normal);
  UErrorCode status = U_ZERO_ERROR;
  // The C interface has nothing for UTF-8; its handle is this class.
  reinterpret_cast<const icu::Normalizer2*>(normalizer)
      ->normalizeUTF8(0, text, sink, nullptr, status);
  if (U_FAILURE(status) != 0) throw Error("", "cannot normalize text: {}", u_errorName(status));
  return normal;
}

[[noreturn]] void refuse_in_xml(char32_t c) {
  throw Error("SERE0006", "XML cannot hold the character U+{:04X}", static_cast<std::uint32_t>(c))
      .hint("remove it from the data, or write text or JSON");
}

}  // namespace

Escaper::Escaper(const Serialization& parameters, Page& page)
    : page_(page),
      special_(special_bytes),
      map_(parameters.use_character_maps.begin(), parameters.use_character_maps.end()),
      normalizer_(find_normalizer(parameters.normalization_form)),
      is_xml_1_1_(parameters.method != Serialization::Method::html && parameters.version == "1.1"),
      is_html_4_(parameters.method == Serialization::Method::html && !is_html_5(parameters)) {
  if (page.encoder().is_unicode()) return;
  for (char32_t c = 0; c < special_.size(); ++c) {
    if (c >= 0x80 || !page.encoder().has(c)) special_[c] = 0xFF;
  }
}

std::string Escaper::normalized(std::string_view text) const {
  return normalizer_ == nullptr ? std::string(text) : normal_form(text, normalizer_);
}

void Escaper::map_and_normalize(std::string_view text, Escaping where) {
  std::size_t start = 0;
  for (std::size_t at = 0; at < text.size() && !map_.empty() && where != Escaping::cdata;) {
    const std::size_t before = at;
    const auto mapped = map_.find(utf8::next(text, at));
    if (mapped == map_.end()) continue;
    escape(normalized(text.substr(start, before - start)), where);
    escape(mapped->second, Escaping::plain);
    start = at;
  }
  escape(normalized(text.substr(start)), where);
}

void Escaper::escape(std::string_view text, Escaping where) {
  if (where == Escaping::cdata) {
    write_cdata(text);
  } else if (where == Escaping::markup) {
    check_markup(text);
    page_.put(text);
  } else {
    escape_characters(text, where);
  }
}

void Escaper::escape_characters(std::string_view text, Escaping where) {
  const std::uint8_t bit = bit_for(where);
  const auto flags = [&](std::size_t at) { return special_[static_cast<unsigned char>(text[at])]; };
  while (true) {
    std::size_t at = 0;
    while (at + 4 <= text.size() &&
           ((flags(at) | flags(at + 1) | flags(at + 2) | flags(at + 3)) & bit) == 0) {
      at += 4;
    }
    while (at < text.size() && (flags(at) & bit) == 0) ++at;
    page_.put(text.substr(0, at));
    if (at == text.size()) return;

    const char32_t c = utf8::next(text, at);
    text.remove_prefix(at);
    if (where == Escaping::plain) {
      require_encodable(c);
      put_character(c);
    } else if (where != Escaping::json) {
      escape_in_content(c, text, where);
    } else if (needs_json_escape(c) || !page_.encoder().has(c)) {
      page_.put(json_escape(c));
    } else {
      put_character(c);
    }
  }
}

void Escaper::escape_in_content(char32_t c, std::string_view rest, Escaping where) {
  switch (c) {
    case '<': page_.put("&lt;"); return;
    case '>': page_.put("&gt;"); return;
    case '"': page_.put("&quot;"); return;
    case '&':
      page_.put(where == Escaping::html_attribute && rest.starts_with('{') ? "&" : "&amp;");
      return;
    default: break;
  }
  // Tabs and line feeds get here from attributes alone.
  if (c == '\t' || c == '\n' || needs_reference(c)) {
    put_reference(c);
  } else {
    put_character(c);
  }
}

// Whether a parser would change it or refuse it, if it stood as itself.
bool Escaper::needs_reference(char32_t c) const {
  const bool is_low_control = c < ' ' && c != '\t' && c != '\n';
  const bool is_high_control = c >= 0x7F && c <= 0x9F;
  if (!is_xml_char(c) && !(is_xml_1_1_ && is_low_control && c != 0)) refuse_in_xml(c);
  if (is_html_4_ && is_high_control) {
    throw Error("SERE0014", "HTML 4 cannot hold the character U+{:04X}",
                static_cast<std::uint32_t>(c));
  }
  return is_low_control || is_high_control || c == U'\u2028' || !page_.encoder().has(c);
}

void Escaper::write_cdata(std::string_view text) {
  const auto put_section = [&](std::string_view content) {
    if (content.empty()) return;
    page_.put("<![CDATA[");
    page_.put(content);
    page_.put("]]>");
  };
  std::size_t start = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t before = at;
    const char32_t c = utf8::next(text, at);
    const std::string_view section = text.substr(start, before - start);
    if (needs_reference(c)) {
      put_section(section);
      put_reference(c);
      start = at;
    } else if (c == '>' && section.ends_with("]]")) {
      put_section(section);
      start = before;
    }
  }
  put_section(text.substr(start));
}

void Escaper::check_markup(std::string_view text) const {
  for (std::size_t at = 0; at < text.size();) {
    const char32_t c = utf8::next(text, at);
    if (!is_xml_char(c)) refuse_in_xml(c);
    require_encodable(c);
  }
}

void Escaper::put_character(char32_t c) {
  std::string bytes;
  utf8::append(bytes, c);
  page_.put(bytes);
}

void Escaper::put_reference(char32_t c) {
  page_.put(fmt::format("&#x{:X};", static_cast<std::uint32_t>(c)));
}

void Escaper::require_encodable(char32_t c) const {
  if (page_.encoder().has(c)) return;
  throw Error("SERE0008", "{} has no character U+{:04X}, and it cannot be escaped here",
              page_.encoder().name(), static_cast<std::uint32_t>(c));
}

std::string escape_html_uri(std::string_view uri) {
  return percent_encode(normal_form(uri, find_normalizer("NFC")),
                        [](unsigned char c) { return c >= ' ' && c <= '~'; });
}

}  // namespace xsparql::xml
