#include "adapters/rdf/reading/transcript.hpp"

#include <charconv>

#include "adapters/rdf/byte_set.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::rdf {
namespace {

bool reads_as_keyword(std::string_view iri) {
  return equal_ignoring_ascii_case(iri, "<base>") || equal_ignoring_ascii_case(iri, "<prefix>") ||
         equal_ignoring_ascii_case(iri, "<graph>");
}

std::string describe_token(const Token& token) {
  if (token.is_string()) return "a string";
  const auto first = static_cast<unsigned char>(token.text[0]);
  return first < ' ' ? fmt::format("character U+{:04X}", first) : excerpt(token.text);
}

Error broken_iri_error(const Token& token, const TextWindow& window) {
  const std::string_view next = window.text().substr(window.end_of(token.text), 1);
  if (next.empty() || line_ends.has(next[0])) {
    return Error("", "this IRI has no closing \">\"").at(window.place(token.text));
  }
  if (token.text == "<" && next == "<") {
    return Error("", "quoted triples (RDF-star) are not supported").at(window.place(token.text));
  }
  return Error("", "an IRI cannot hold {}",
               next == " " ? "a space" : describe_token({TokenKind::stray, false, next}))
      .at(window.place(next))
      .hint(fmt::format("write it as %{:02X}, or close the IRI with \">\" before it",
                        static_cast<unsigned char>(next[0])));
}

}  // namespace

void Transcript::clear() {
  text_.clear();
  previous_ = {};
}

void Transcript::add(const Token& token) {
  const bool is_suffix = token.is('^') || token.kind == TokenKind::at_word;
  if (!previous_.is('^') && !(previous_.is_string() && is_suffix)) text_ += ' ';
  const std::string_view text = token.text;
  if (token.is_string()) {
    add_string(text, token.kind == TokenKind::string ? 1 : 3);
  } else if (token.kind == TokenKind::blank_label) {
    text_.append("_:_").append(text.substr(2));
  } else if (token.kind == TokenKind::prefixed_name) {
    text_.append(name_mark).append(text);
  } else if (previous_.kind == TokenKind::end && reads_as_keyword(text)) {
    text_.append("<./").append(text.substr(1));
  } else {
    text_.append(text);
  }
  previous_ = token;
}

void Transcript::add_string(std::string_view text, std::size_t quotes) {
  constexpr ByteSet specials = ByteSet("\"'\\\n\r").with_range(0, 0);
  const std::string_view delimiter = text.substr(0, quotes);
  const std::string_view content = text.substr(quotes, text.size() - 2 * quotes);
  std::size_t escaped_at = std::string_view::npos;
  text_.append(delimiter);
  specials.append_escaping(text_, content, [&](std::size_t at) {
    const char c = content[at];
    const bool is_escaped = at == escaped_at;
    if (c == '\\' && !is_escaped) escaped_at = at + 1;
    if (c == '\0' || line_ends.has(c)) {
      // No backslash may escape these, and none may escape a space.
      text_.append(is_escaped ? " " : c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\u0000");
      return;
    }
    if (c != '\\' && !is_escaped) text_ += '\\';
    text_ += c;
  });
  text_.append(delimiter);
}

Error fault_error(const SerdParser::Fault& fault, std::string_view statement,
                  const TextWindow& window) {
  TurtleLexer lexer(statement);
  Transcript transcript;
  Token token = lexer.next();
  // What is missing is missed at the next token; a bad token is noticed at its own end.
  const bool is_missing = fault.message.starts_with("expected");
  for (Token next = lexer.next(); next.kind != TokenKind::end; next = lexer.next()) {
    transcript.add(token);
    if (transcript.text().size() + (is_missing ? 0 : 1) > fault.offset) break;
    token = next;
  }
  const std::string found = is_missing ? ", but found " + describe_token(token) : "";
  return Error("", "{}{}", fault.message, found).at(window.place(token.text)).hint(fault.hint);
}

Error token_error(const Token& token, const TextWindow& window) {
  const auto at_token = [&](Error error, const char* hint) {
    return std::move(error).at(window.place(token.text)).hint(hint);
  };
  if (token.text.starts_with("\uFEFF")) {
    return at_token(Error("", "a byte-order mark stands inside the file"),
                    "if files were joined, give them one by one instead");
  }
  switch (token.kind) {
    case TokenKind::broken_iri: return broken_iri_error(token, window);
    case TokenKind::unclosed_string:
      return at_token(Error("", "this string is not closed on its line"),
                      R"(write a line break in it as \n, and a quote as \")");
    case TokenKind::unclosed_long_string:
      return at_token(Error("", "this string is never closed"), "");
    case TokenKind::word:
      return at_token(Error("", "unexpected word {}", excerpt(token.text)),
                      "a name needs a prefix or angle brackets, and text needs quotes");
    default: return at_token(Error("", "unexpected {}", describe_token(token)), "");
  }
}

void check_escapes(std::string_view statement, const TextWindow& window) {
  if (statement.find('\\') == std::string_view::npos) return;
  TurtleLexer lexer(statement);
  for (Token token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
    const std::string_view text = token.text;
    for (auto at = text.find('\\'); at < text.size() - 1; at = text.find('\\', at + 2)) {
      if (text[at + 1] != 'u' && text[at + 1] != 'U') continue;
      const std::string_view escape = text.substr(at, text[at + 1] == 'u' ? 6 : 10);
      std::uint32_t code = 0;
      std::from_chars(escape.data() + 2, escape.data() + escape.size(), code, 16);
      if (code < 0xD800 || code > 0xDFFF) continue;
      throw Error("", "{} is half of a surrogate pair, not a character", escape)
          .at(window.place(escape))
          .hint(R"(write the whole character, or \U and its eight hexadecimal digits)");
    }
  }
}

}  // namespace xsparql::rdf
