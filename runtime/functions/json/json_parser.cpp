#include "runtime/functions/json/json_parser.hpp"

#include <unicode/utf16.h>

#include <algorithm>
#include <charconv>

#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/json_string.hpp"

namespace xsparql {
namespace {

constexpr std::size_t unicode_escape_size = 6;

std::optional<char32_t> read_json_unit(std::string_view text) {
  if (text.size() < unicode_escape_size || !text.starts_with("\\u")) return std::nullopt;
  std::uint16_t unit = 0;
  const char* end = text.data() + unicode_escape_size;
  if (std::from_chars(text.data() + 2, end, unit, 16).ptr != end) return std::nullopt;
  return unit;
}

class IgnoredJson final : public JsonHandler {
 public:
  void start(JsonKind /*kind*/) override {}
  void end() override {}
  bool key(std::string_view /*name*/) override { return true; }
  void scalar(JsonKind /*kind*/, std::string_view /*text*/) override {}
};

class JsonParser {
 public:
  JsonParser(std::string_view text, const JsonReading& reading) : text_(text), reading_(reading) {
    constexpr std::string_view mark = "\uFEFF";
    if (text_.starts_with(mark)) text_.remove_prefix(mark.size());
  }

  void read_document(JsonHandler& handler) {
    read_value(handler, 0);
    skip_space();
    if (peek() == '{') {
      throw Error("FOJS0001", "a second JSON value starts here")
          .at(place_of(at_))
          .hint("for JSON Lines, write unparsed-text-lines(FILE) ! parse-json(.)");
    }
    if (at_ < text_.size()) expected("the end");
  }

 private:
  char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  bool take(char c) {
    if (peek() != c) return false;
    ++at_;
    return true;
  }
  void skip_space() {
    while (is_xml_space(static_cast<unsigned char>(peek()))) ++at_;
  }
  bool take_token(char c) {
    skip_space();
    return take(c);
  }

  void read_value(JsonHandler& handler, std::size_t depth) {
    skip_space();
    switch (peek()) {
      case '{': read_object(handler, depth); break;
      case '[': read_array(handler, depth); break;
      case '"': handler.scalar(JsonKind::string, read_string()); break;
      case 't': handler.scalar(JsonKind::boolean, read_word("true")); break;
      case 'f': handler.scalar(JsonKind::boolean, read_word("false")); break;
      case 'n': handler.scalar(JsonKind::null, read_word("null")); break;
      default: handler.scalar(JsonKind::number, read_number());
    }
  }

  void enter(JsonHandler& handler, JsonKind kind, std::size_t depth) {
    if (depth == json_depth_limit) {
      fail(fmt::format("arrays and objects are nested more than {} deep", json_depth_limit));
    }
    ++at_;
    handler.start(kind);
  }

  void read_array(JsonHandler& handler, std::size_t depth) {
    enter(handler, JsonKind::array, depth);
    if (!take_token(']')) {
      do {
        read_value(handler, depth + 1);
      } while (take_token(','));
      if (!take(']')) expected("a comma or ]");
    }
    handler.end();
  }

  void read_object(JsonHandler& handler, std::size_t depth) {
    enter(handler, JsonKind::object, depth);
    if (!take_token('}')) {
      do {
        const bool is_wanted = read_key(handler);
        if (!take_token(':')) expected("a colon");
        read_value(is_wanted ? handler : ignored_, depth + 1);
      } while (take_token(','));
      if (!take('}')) expected("a comma or }");
    }
    handler.end();
  }

  bool read_key(JsonHandler& handler) {
    skip_space();
    if (peek() != '"') expected("a key in double quotes");
    const std::size_t start = at_;
    const std::string_view name = read_string();
    try {
      return handler.key(name);
    } catch (const FatalError&) {
      throw;
    } catch (Error& error) {
      throw std::move(error).at(place_of(start));
    }
  }

  std::string_view read_word(std::string_view word) {
    if (!text_.substr(at_).starts_with(word)) expected("a value");
    at_ += word.size();
    return word;
  }

  void read_digits(std::string_view what) {
    const std::size_t start = at_;
    while (peek() >= '0' && peek() <= '9') ++at_;
    if (at_ == start) expected(what);
  }

  std::string_view read_number() {
    const std::size_t start = at_;
    const bool is_negative = take('-');
    if (!take('0')) read_digits(is_negative ? "a digit" : "a value");
    if (take('.')) read_digits("a digit");
    if (take('e') || take('E')) {
      if (!take('+')) take('-');
      read_digits("a digit");
    }
    return text_.substr(start, at_ - start);
  }

  // Stops at what may need more than a copy. 0xC2 starts the high controls, and 0xEF U+FFFF.
  std::string_view read_plain_run() {
    const std::size_t start = at_;
    for (; at_ < text_.size(); ++at_) {
      const auto byte = static_cast<unsigned char>(text_[at_]);
      if (byte < ' ' || byte == '"' || byte == '\\' || byte == 0x7F || byte == 0xC2 ||
          byte == 0xEF) {
        break;
      }
    }
    return text_.substr(start, at_ - start);
  }

  std::string_view read_string() {
    ++at_;
    const std::string_view start = read_plain_run();
    if (take('"')) return start;
    string_ = start;
    do {
      read_special_character();
      string_ += read_plain_run();
    } while (!take('"'));
    return string_;
  }

  void read_special_character() {
    if (static_cast<unsigned char>(peek()) < ' ') expected("a closing quote or an escape");
    const std::size_t start = at_;
    const bool is_escape = peek() == '\\';
    const std::optional<char32_t> c =
        is_escape ? read_json_escape(text_, at_) : utf8::next(text_, at_);
    if (!c) fail("JSON has no such escape");
    if (reading_.keeps_escapes && *c != '"' && *c != '/' &&
        (needs_json_escape(*c) || !is_xml_char(*c))) {
      string_ += json_escape(*c);
    } else if (is_xml_char(*c)) {
      utf8::append(string_, *c);
    } else if (reading_.fallback) {
      string_ += reading_.fallback(is_escape ? std::string(text_.substr(start, at_ - start))
                                             : json_escape(*c));
    } else {
      string_ += "\uFFFD";
    }
  }

  Place place_of(std::size_t offset) const {
    const std::string_view before = text_.substr(0, offset);
    return {reading_.source,
            static_cast<std::uint64_t>(std::count(before.begin(), before.end(), '\n')) + 1,
            utf8::count(before.substr(before.rfind('\n') + 1)) + 1};
  }

  [[noreturn]] void fail(std::string_view message) const {
    throw Error("FOJS0001", "{}", message).at(place_of(at_)).hint(json_hint(text_.substr(at_)));
  }

  [[noreturn]] void expected(std::string_view what) const {
    if (at_ == text_.size()) fail(fmt::format("expected {}, but the JSON ends", what));
    std::size_t end = at_;
    const char32_t c = utf8::next(text_, end);
    fail(fmt::format("expected {} in JSON, but found {}", what,
                     c < ' ' ? fmt::format("U+{:04X}", static_cast<std::uint32_t>(c))
                             : fmt::format("`{}`", text_.substr(at_, end - at_))));
  }

  std::string_view text_;
  const JsonReading& reading_;
  std::size_t at_ = 0;
  std::string string_;
  IgnoredJson ignored_;
};

}  // namespace

void parse_json(std::string_view text, JsonHandler& handler, const JsonReading& reading) {
  JsonParser(text, reading).read_document(handler);
}

std::optional<char32_t> read_json_escape(std::string_view text, std::size_t& at) {
  constexpr std::string_view letters = "\"\\/bfnrt";
  constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
  if (at + 1 == text.size()) return std::nullopt;
  if (const std::size_t index = letters.find(text[at + 1]); index != std::string_view::npos) {
    at += 2;
    return meanings[index];
  }
  const std::optional<char32_t> unit = read_json_unit(text.substr(at));
  if (!unit) return std::nullopt;
  at += unicode_escape_size;
  const std::optional<char32_t> next = read_json_unit(text.substr(at));
  if (!U16_IS_LEAD(*unit) || !next || !U16_IS_TRAIL(*next)) return unit;
  at += unicode_escape_size;
  return U16_GET_SUPPLEMENTARY(*unit, *next);
}

std::string json_hint(std::string_view rest) {
  if (rest.starts_with('}') || rest.starts_with(']'))
    return "is a value missing, or a comma too many?";
  if (rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#'))
    return "JSON has no comments";
  if (rest.starts_with("NaN") || rest.starts_with("Infinity"))
    return "JSON has no such number: write null, or a string";
  if (rest.starts_with('\'')) return "JSON has only double quotes";
  if (rest.starts_with("True") || rest.starts_with("False") || rest.starts_with("None"))
    return "JSON writes true, false and null";
  return rest.starts_with("```") ? "remove the Markdown fence around the JSON" : "";
}

void refuse_duplicate_key(std::string_view name) {
  throw Error("FOJS0003", "a JSON object has the key {} twice", excerpt(name));
}

}  // namespace xsparql
