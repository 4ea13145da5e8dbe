#include "adapters/rdf/spelling.hpp"

#include <array>
#include <charconv>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/digest.hpp"
#include "adapters/rdf/turtle_lexer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::rdf {
namespace {

constexpr ByteSet string_specials = ByteSet("\"\\\x7F").with_controls();
constexpr ByteSet iri_specials = ByteSet(" <>\"{}|^`\\").with_controls();
constexpr ByteSet unwritable_in_iri = ByteSet(" <>").with_range(0, 0);
// 0xEF starts U+FFFE and U+FFFF.
constexpr ByteSet xml_specials = ByteSet("&<>\"\xEF").with_controls();

void append_unicode_escape(std::string& out, char c) {
  constexpr std::string_view hex = "0123456789ABCDEF";
  out += {'\\', 'u', '0', '0', hex[c / 16], hex[c % 16]};
}

void append_string_escape(std::string& out, char c) {
  constexpr std::string_view characters = "\"\\\n\r\t\b\f";
  constexpr std::string_view escapes = "\"\\nrtbf";
  const std::size_t index = characters.find(c);
  if (index == std::string_view::npos) return append_unicode_escape(out, c);
  out += {'\\', escapes[index]};
}

void check_xml_character(std::string_view text, std::size_t at) {
  const char32_t c = utf8::next(text, at);
  if (is_xml_char(c)) return;
  std::string shown;
  append_quoted(shown, text.substr(0, utf8::offset(text, 60)));
  throw Error("", "XML cannot hold the character U+{:04X} of {}", static_cast<unsigned>(c), shown)
      .hint("choose a format that is not XML, such as --to turtle or --to srj");
}

// `as_is` are the special characters that need no reference in this place.
void append_xml(std::string& out, std::string_view text, std::string_view as_is) {
  xml_specials.append_escaping(out, text, [&](std::size_t at) {
    const char c = text[at];
    check_xml_character(text, at);
    if (c == '\xEF' || as_is.find(c) != std::string_view::npos) {
      out += c;
      return;
    }
    switch (c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '"': out += "&quot;"; break;
      case '\t': out += "&#x9;"; break;
      case '\n': out += "&#xA;"; break;
      default: out += "&#xD;";
    }
  });
}

inline bool append_unescaped(FlatArray<char>& out, char open, std::string_view text, char close,
                             const ByteSet& specials) {
  char* start = out.extend(text.size() + 2);
  start[0] = open;
  start[text.size() + 1] = close;
  return specials.copy_unless_found(text, start + 1);
}

bool append_plain_literal(FlatArray<char>& out, const TermView& literal) {
  if (!append_unescaped(out, '"', literal.text, '"', string_specials)) return false;
  if (!literal.language.empty()) {
    out.push_back('@');
    out.append(literal.language);
    return true;
  }
  if (literal.type == Type::string) return true;
  out.append(std::string_view("^^"));
  return append_unescaped(out, '<', literal.datatype, '>', iri_specials);
}

}  // namespace

void append_quoted(std::string& out, std::string_view text) {
  out += '"';
  string_specials.append_escaping(out, text,
                                  [&](std::size_t at) { append_string_escape(out, text[at]); });
  out += '"';
}

void append_long_quoted(std::string& out, std::string_view text) {
  out += R"(""")";
  string_specials.append_escaping(out, text, [&](std::size_t at) {
    // A quote before an escape is valid, but Serd misreads it.
    const bool is_lone_quote =
        text[at] == '"' && at + 1 < text.size() && !string_specials.has(text[at + 1]);
    if (text[at] == '\n' || is_lone_quote) {
      out += text[at];
    } else {
      append_string_escape(out, text[at]);
    }
  });
  out += R"(""")";
}

void append_xml_text(std::string& out, std::string_view text) { append_xml(out, text, "\"\t\n"); }

void append_xml_attribute(std::string& out, std::string_view text) { append_xml(out, text, ">"); }

void append_iri(std::string& out, std::string_view iri) {
  out += '<';
  iri_specials.append_escaping(out, iri, [&](std::size_t at) {
    if (unwritable_in_iri.has(iri[at])) check_iri(iri);
    append_unicode_escape(out, iri[at]);
  });
  out += '>';
}

bool is_writable_in_iri(unsigned char byte) {
  return !unwritable_in_iri.has(static_cast<char>(byte));
}

void check_iri(std::string_view iri) {
  const std::size_t at = unwritable_in_iri.find(iri);
  if (at == iri.size()) return;
  throw Error("", "the IRI {} cannot be written: it holds {}", excerpt(iri),
              iri[at] == ' ' ? "a space" : excerpt(iri.substr(at, 1)))
      .hint(fmt::format("encode that as %{:02X} where the IRI is made, as encode-for-uri() does",
                        static_cast<unsigned>(iri[at])));
}

void append_literal(std::string& out, const TermView& literal) {
  append_quoted(out, literal.text);
  if (!literal.language.empty()) {
    (out += '@') += literal.language;
  } else if (literal.type != Type::string) {
    append_iri(out += "^^", literal.datatype);
  }
}

// Remembering labels would take memory for every blank node. So a short and simple one stays, and
// any other gives way to its digest, which is longer than those that stay.
void append_blank(std::string& out, std::string_view label) {
  static constexpr ByteSet simple = with_alphanumerics("_-");
  out += "_:";
  if (!label.empty() && label.size() < 32 && label[0] != '-' && simple.has_all(label)) {
    out += label;
  } else {
    Digest::of(label).append_hex(out);
  }
}

void append_line_term(std::string& out, const TermView& term) {
  if (term.kind == TermKind::iri) return append_iri(out, term.text);
  if (term.kind == TermKind::blank) return append_blank(out, term.text);
  append_literal(out, term);
}

bool append_plain_term(FlatArray<char>& out, const TermView& term) {
  const std::size_t before = out.size();
  const bool is_plain = term.kind == TermKind::iri
                            ? append_unescaped(out, '<', term.text, '>', iri_specials)
                            : term.kind == TermKind::literal && append_plain_literal(out, term);
  if (!is_plain) out.truncate(before);
  return is_plain;
}

bool is_bare_literal(const TermView& literal) {
  const std::string_view text = literal.text;
  if (literal.type == Type::boolean) return text == "true" || text == "false";
  if (!is_numeric(literal.type)) return false;
  const Token token = TurtleLexer(text).next();
  if (token.kind != TokenKind::number || token.text.size() != text.size()) return false;
  if (text.find_first_of("eE") != std::string_view::npos) return literal.type == Type::xs_double;
  return literal.type == (text.find('.') == std::string_view::npos ? Type::integer : Type::decimal);
}

void append_number(std::string& out, std::uint64_t number) {
  std::array<char, 20> text{};
  out.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr);
}

}  // namespace xsparql::rdf
