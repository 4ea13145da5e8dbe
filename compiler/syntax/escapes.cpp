#include "compiler/syntax/escapes.hpp"

#include <array>
#include <charconv>
#include <limits>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::syntax {
namespace {

enum class Ampersand : std::uint8_t { plain, reference, reference_or_plain };
enum class Backslash : std::uint8_t { plain, in_string, in_iri, in_name };

struct Escaping {
  std::string_view doubled;  // Characters that are written twice.
  Ampersand ampersand = Ampersand::plain;
  Backslash backslash = Backslash::plain;
  bool flatten_space = false;
};

// The number that fills the text. It saturates.
std::optional<char32_t> code_point_number(std::string_view digits, int base) {
  std::uint32_t value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, fault] = std::from_chars(digits.data(), last, value, base);
  if (digits.empty() || end != last) return std::nullopt;
  return fault == std::errc() ? value : std::numeric_limits<char32_t>::max();
}

// `name` is what stands between `&` and `;`.
std::optional<char32_t> referenced_character(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> entities{
      {{"lt", '<'}, {"gt", '>'}, {"amp", '&'}, {"quot", '"'}, {"apos", '\''}}};
  if (name.starts_with("#x")) return code_point_number(name.substr(2), 16);
  if (name.starts_with('#')) return code_point_number(name.substr(1), 10);
  for (const auto& [entity, character] : entities) {
    if (name == entity) return character;
  }
  return std::nullopt;
}

bool may_stand_in_iri(char32_t c) {
  return c > 0x7F || (c > ' ' && std::string_view("<>\"{}|^`\\").find(static_cast<char>(c)) ==
                                     std::string::npos);
}

class Unescaper {
 public:
  Unescaper(const ProgramText& text, Escaping rules) : text_(text), rules_(rules) {}

  std::string decode(std::string_view rest) && {
    decoded_.reserve(rest.size());
    while (!rest.empty()) rest.remove_prefix(decode_first(rest));
    return std::move(decoded_);
  }

 private:
  // Each of these appends one character, and returns the number of bytes that spelt it.
  std::size_t decode_first(std::string_view rest) {
    const char c = rest.front();
    if (c == '&' && rules_.ampersand != Ampersand::plain) return reference(rest);
    if (c == '\\' && rules_.backslash != Backslash::plain) return escape(rest);
    decoded_ += rules_.flatten_space && is_xml_space(static_cast<unsigned char>(c)) ? ' ' : c;
    return rules_.doubled.find(c) == std::string_view::npos ? 1 : 2;
  }

  std::size_t reference(std::string_view rest) {
    const std::size_t end = rest.find_first_of("&; \t\n", 1);
    const bool closed = end != std::string_view::npos && rest[end] == ';';
    const std::string_view written = rest.substr(0, closed ? end + 1 : 1);
    const auto character = closed ? referenced_character(rest.substr(1, end - 1)) : std::nullopt;
    if (!character && rules_.ampersand == Ampersand::reference_or_plain) {
      decoded_ += '&';
      return 1;
    }
    if (!character) {
      throw text_.error(written, "{} is not a character reference", excerpt(written))
          .hint("write &amp; for an ampersand; the other names are &lt; &gt; &quot; and &apos;");
    }
    if (!is_xml_char(*character)) {
      throw Error("XQST0090", "{} is not an XML character", excerpt(written))
          .at(text_.span(written));
    }
    utf8::append(decoded_, *character);
    return written.size();
  }

  std::size_t escape(std::string_view rest) {
    if (rest.starts_with("\\u") || rest.starts_with("\\U")) return code_point(rest);
    constexpr std::string_view letters = "tbnrf\"'\\";
    constexpr std::string_view meanings = "\t\b\n\r\f\"'\\";
    const std::size_t which = letters.find(rest[1]);
    if (rules_.backslash == Backslash::in_name) {
      decoded_ += rest[1];
    } else if (which != std::string_view::npos) {
      decoded_ += meanings[which];
    } else {
      const std::string_view written = rest.substr(0, utf8::offset(rest, 2));
      throw text_.error(written, "{} is not an escape", excerpt(written))
          .hint("write \\\\ for a backslash");
    }
    return 2;
  }

  std::size_t code_point(std::string_view rest) {
    const std::optional<CodePointEscape> escape = code_point_escape(rest);
    if (!escape) {
      throw text_.error(rest.substr(0, 2), "{} needs {} hexadecimal digits", rest.substr(0, 2),
                        rest[1] == 'u' ? "four" : "eight");
    }
    const std::string_view written = rest.substr(0, escape->length);
    if (!is_scalar_value(escape->value)) {
      throw text_.error(written, "{} is not a Unicode character", written)
          .hint("a character beyond \\uFFFF is one escape, from \\U00010000 to \\U0010FFFF");
    }
    if (rules_.backslash == Backslash::in_iri && !may_stand_in_iri(escape->value)) {
      throw text_.error(written, "the character {} cannot stand in an IRI", written);
    }
    if (rules_.backslash == Backslash::in_name && !is_name_char(escape->value)) {
      throw text_.error(written, "the character {} cannot stand in a name", written);
    }
    utf8::append(decoded_, escape->value);
    return written.size();
  }

  const ProgramText& text_;
  Escaping rules_;
  std::string decoded_;
};

std::string_view without_ends(std::string_view part, std::size_t width = 1) {
  return part.substr(width, part.size() - 2 * width);
}

std::string decode_xml(const ProgramText& text, std::string_view part, Escaping rules) {
  check_xml_characters(text, part);
  rules.ampersand = Ampersand::reference;
  return Unescaper(text, rules).decode(part);
}

std::string decode_rdf(const ProgramText& text, std::string_view part, Backslash backslash) {
  const Ampersand ampersand = text.is_sparql() ? Ampersand::plain : Ampersand::reference_or_plain;
  return Unescaper(text, {.ampersand = ampersand, .backslash = backslash}).decode(part);
}

}  // namespace

std::optional<CodePointEscape> code_point_escape(std::string_view text) {
  if (!text.starts_with("\\u") && !text.starts_with("\\U")) return std::nullopt;
  const std::size_t length = text[1] == 'u' ? 6 : 10;
  if (text.size() < length) return std::nullopt;
  const std::optional<char32_t> value = code_point_number(text.substr(2, length - 2), 16);
  if (!value) return std::nullopt;
  return CodePointEscape{.value = *value, .length = length};
}

void check_xml_characters(const ProgramText& text, std::string_view part) {
  for (std::size_t at = 0; at < part.size();) {
    const std::size_t start = at;
    const char32_t c = utf8::next(part, at);
    if (is_xml_char(c)) continue;
    throw text.error(part.substr(start, at - start), "U+{:04X} is not an XML character",
                     static_cast<std::uint32_t>(c));
  }
}

std::string decode_xquery_string(const ProgramText& text, std::string_view part) {
  return decode_xml(text, without_ends(part), {.doubled = part.substr(0, 1)});
}

std::string decode_sql_string(const ProgramText& text, std::string_view part) {
  const Escaping rules{.doubled = part.substr(0, 1), .ampersand = Ampersand::reference_or_plain};
  return Unescaper(text, rules).decode(without_ends(part));
}

std::string decode_rdf_string(const ProgramText& text, std::string_view part) {
  const bool is_long = part.starts_with(R"(""")") || part.starts_with("'''");
  return decode_rdf(text, without_ends(part, is_long ? 3 : 1), Backslash::in_string);
}

std::string decode_iri(const ProgramText& text, std::string_view part) {
  return decode_rdf(text, without_ends(part), Backslash::in_iri);
}

std::string decode_element_text(const ProgramText& text, std::string_view part) {
  return decode_xml(text, part, {.doubled = "{}"});
}

std::string decode_attribute_text(const ProgramText& text, std::string_view part, char quote) {
  return decode_xml(text, part, {.doubled = quote == '"' ? "{}\"" : "{}'", .flatten_space = true});
}

std::string decode_rdf_name(const ProgramText& text, std::string_view part) {
  return Unescaper(text, {.backslash = Backslash::in_name}).decode(part);
}

ast::Name decode_xquery_name(const ProgramText& text, std::string_view part) {
  ast::Name name{.span = text.span(part)};
  if (part.starts_with("Q{")) {
    const std::size_t close = part.find('}');
    name.uri = collapse_space(decode_xml(text, part.substr(2, close - 2), {}));
    part.remove_prefix(close + 1);
  } else if (const std::size_t colon = part.find(':'); colon != std::string_view::npos) {
    name.prefix = part.substr(0, colon);
    part.remove_prefix(colon + 1);
  }
  name.local = part;
  return name;
}

}  // namespace xsparql::syntax
