#include "runtime/annotations/form.hpp"

#include <algorithm>
#include <charconv>

#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/digits.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::annotations {
namespace {

constexpr std::size_t deepest_nesting = 64;
constexpr std::string_view escape_letters = "tbnrf\"'\\";
constexpr std::string_view escaped_characters = "\t\b\n\r\f\"'\\";

constexpr bool ends_word(char c) {
  switch (c) {
    case '[':
    case ']':
    case '(':
    case ')':
    case '{':
    case '}':
    case '<':
    case '>':
    case ',':
    case '|':
    case '&':
    case '"':
    case '\'': return true;
    default: return static_cast<unsigned char>(c) <= ' ';
  }
}

Form form_of_value(const Item& value, const Notation& notation) {
  if (Item annotation = as_annotation(value, notation.now); !annotation.is_absent()) {
    return {.kind = Form::Kind::annotation, .annotation = std::move(annotation)};
  }
  const TermKind kind = view_of(value).kind;
  if (kind == TermKind::blank) throw Error("", "a blank node cannot be a part of it");
  const std::string text = string_of(value);
  if (kind == TermKind::iri || value.type() == Type::any_uri) {
    return {.kind = Form::Kind::iri, .text = text};
  }
  return {.kind = Form::Kind::computed, .text = std::string(trim_space(text))};
}

class FormParser {
 public:
  FormParser(std::span<const std::string_view> pieces, std::span<const Item> values,
             const Notation& notation)
      : rest_(pieces.front()), pieces_(pieces.subspan(1)), values_(values), notation_(notation) {}

  Form whole() {
    Form form = alternatives();
    if (!rest_.empty() || !values_.empty()) throw unexpected("the end");
    return form;
  }

 private:
  Form alternatives() { return joined<&FormParser::conjunction>('|', Form::Kind::any_of); }
  Form conjunction() { return joined<&FormParser::primary>('&', Form::Kind::all_of); }

  template <Form (FormParser::*Operand)()>
  Form joined(char sign, Form::Kind kind) {
    Form form = (this->*Operand)();
    if (!accept(sign)) return form;
    Form chain{.kind = kind};
    chain.parts.push_back(std::move(form));
    do {
      chain.parts.push_back((this->*Operand)());
    } while (accept(sign));
    return chain;
  }

  Form primary() {
    if (accept('[')) return bracketed(Form::Kind::list, ']');
    if (accept('{')) return bracketed(Form::Kind::any_of, '}');
    if (accept('(')) {
      Form tuple = bracketed(Form::Kind::tuple, ')');
      return tuple.parts.size() == 1 ? std::move(tuple.parts.front()) : std::move(tuple);
    }
    if (accept('<')) return iri();
    if (accept('"')) return {.kind = Form::Kind::quoted, .text = text_until('"')};
    if (accept('\'')) return {.kind = Form::Kind::quoted, .text = text_until('\'')};
    if (is_at_value()) return form_of_value(take_value(), notation_);
    return word();
  }

  Form bracketed(Form::Kind kind, char closing) {
    Form form{.kind = kind};
    if (accept(closing)) return form;
    if (++depth_ > deepest_nesting) {
      throw Error("", "brackets are nested more than {} deep", deepest_nesting);
    }
    form.parts.reserve(2);
    do {
      form.parts.push_back(alternatives());
    } while (accept(','));
    if (!accept(closing)) throw unexpected(fmt::format("',' or '{}'", closing));
    --depth_;
    return form;
  }

  Form iri() {
    std::string reference = is_at_value() ? escape_iri(string_of(take_value())) : "";
    reference += text_until('>');
    if (escape_iri(reference) != reference) {
      throw Error("", "{} holds a character that an IRI cannot", excerpt(reference));
    }
    if (!has_scheme(reference)) reference = resolve_uri(reference, notation_.base);
    return {.kind = Form::Kind::iri, .text = std::move(reference)};
  }

  Form word() {
    std::size_t size = 0;
    while (size < rest_.size() && !ends_word(rest_[size])) size += rest_[size] == '\\' ? 2 : 1;
    if (size == 0) throw unexpected("a value");
    const std::string_view text = rest_.substr(0, size);
    rest_.remove_prefix(text.size());
    if (!text.ends_with(':') || !is_at_value()) return {.text = std::string(text)};
    return {.kind = Form::Kind::iri,
            .text = expand_prefixed_name(text, notation_) + string_of(take_value())};
  }

  std::string text_until(char closing) {
    std::string text;
    while (!rest_.starts_with(closing)) {
      if (rest_.empty()) throw Error("", "a closing {} is missing", closing);
      const char next = rest_.front();
      rest_.remove_prefix(1);
      if (next == '\\') {
        utf8::append(text, escaped());
      } else {
        text += next;
      }
    }
    rest_.remove_prefix(1);
    return text;
  }

  // After a backslash, as in Turtle.
  char32_t escaped() {
    const char letter = rest_.empty() ? ' ' : rest_.front();
    if (const std::size_t index = escape_letters.find(letter); index != std::string_view::npos) {
      rest_.remove_prefix(1);
      return static_cast<char32_t>(escaped_characters[index]);
    }
    const std::size_t size = letter == 'u' ? 5 : 9;
    std::uint32_t code = 0;
    if ((letter != 'u' && letter != 'U') || rest_.size() < size ||
        std::from_chars(&rest_[1], rest_.data() + size, code, 16).ptr != rest_.data() + size ||
        !is_xml_char(code)) {
      throw Error("", "a backslash starts no valid escape");
    }
    rest_.remove_prefix(size);
    return code;
  }

  bool accept(char sign) {
    while (!rest_.empty() && is_xml_space(static_cast<unsigned char>(rest_.front()))) {
      rest_.remove_prefix(1);
    }
    if (rest_.empty() || rest_.front() != sign) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool is_at_value() const { return rest_.empty() && !values_.empty(); }

  const Item& take_value() {
    const Item& value = values_.front();
    values_ = values_.subspan(1);
    rest_ = pieces_.front();
    pieces_ = pieces_.subspan(1);
    return value;
  }

  Error unexpected(std::string_view expected) const {
    if (is_at_value()) return {"", "expected {} before a computed value", expected};
    if (rest_.empty()) return {"", "expected {} at the end", expected};
    return {"", "expected {} at {}", expected, excerpt(rest_)};
  }

  std::string_view rest_;
  std::span<const std::string_view> pieces_;
  std::span<const Item> values_;
  const Notation& notation_;
  std::size_t depth_ = 0;
};

std::optional<std::int64_t> numeral_exponent(DigitScanner scanner) {
  if (!scanner.accept('e') && !scanner.accept('E')) return std::nullopt;
  const bool is_negative = scanner.accept_sign();
  const std::string_view digits = scanner.digits();
  if (!scanner.at_end() || digits.empty() || digits.size() > 3) return std::nullopt;
  const std::int64_t exponent = digits_value(digits).value_or(0);
  return is_negative ? -exponent : exponent;
}

}  // namespace

std::string Form::describe() const {
  switch (kind) {
    case Kind::annotation: return xsparql::describe(annotation);
    case Kind::list: return fmt::format("a list of {}", parts.size());
    case Kind::tuple: return fmt::format("a tuple of {}", parts.size());
    case Kind::any_of: return "a set";
    case Kind::all_of: return "a conjunction";
    case Kind::iri: return "the IRI " + excerpt(text);
    default: return excerpt(text);
  }
}

Form parse_form(std::span<const std::string_view> pieces, std::span<const Item> values,
                const Notation& notation) {
  return FormParser(pieces, values, notation).whole();
}

std::string expand_prefixed_name(std::string_view word, const Notation& notation) {
  const std::string_view prefix = word.substr(0, word.find(':'));
  const auto uri = notation.prefixes == nullptr ? std::nullopt : notation.prefixes->find(prefix);
  if (!uri) {
    throw Error("", "the prefix {} is not declared", excerpt(prefix))
        .hint("declare it, or write a whole IRI in <angle brackets>");
  }
  std::string local(word.substr(prefix.size() + 1));
  std::erase(local, '\\');
  return std::string(*uri) + local;
}

// A `#` would start a comment in a file.
bool is_word(std::string_view text) {
  return !text.empty() && std::none_of(text.begin(), text.end(), [](char c) {
    return ends_word(c) || c == '\\' || c == '#';
  });
}

void append_quoted(std::string& text, std::string_view content) {
  text += '"';
  for (const char c : content) {
    const std::size_t index = escaped_characters.find(c);
    if (index == std::string_view::npos || c == '\'') {
      text += c;
    } else {
      text += {'\\', escape_letters[index]};
    }
  }
  text += '"';
}

std::optional<std::string> plain_numeral(std::string_view text) {
  DigitScanner scanner(text);
  const bool is_negative = scanner.accept_sign();
  const std::string_view whole = scanner.digits();
  const std::string_view fraction = scanner.accept('.') ? scanner.digits() : std::string_view();
  if (whole.empty() && fraction.empty()) return std::nullopt;
  if (scanner.at_end()) return std::string(text);

  const std::optional<std::int64_t> exponent = numeral_exponent(scanner);
  if (!exponent) return std::nullopt;
  const std::string zeros(static_cast<std::size_t>(std::abs(*exponent)), '0');
  std::string digits = std::string(whole).append(fraction);
  digits = *exponent < 0 ? zeros + digits : digits + zeros;
  digits.insert(whole.size() + (*exponent < 0 ? 0 : zeros.size()), ".");
  return is_negative ? "-" + digits : digits;
}

}  // namespace xsparql::annotations
