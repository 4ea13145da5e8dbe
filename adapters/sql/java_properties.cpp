#include "adapters/sql/java_properties.hpp"

#include <algorithm>
#include <charconv>

#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::sql {
namespace {

constexpr std::string_view property_space = " \t\f";

void skip_property_space(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(property_space), text.size()));
}

// Gives each entry as one line: without comments, blank lines and continuations.
class EntryReader {
 public:
  explicit EntryReader(std::string_view text) : rest_(text) {}

  bool next(std::string& entry, std::uint64_t& first_line) {
    std::string_view line;
    do {
      if (rest_.empty()) return false;
      line = take_line();
    } while (line.empty() || line.front() == '#' || line.front() == '!');
    first_line = line_number_;
    entry.clear();
    for (; is_continued(line); line = take_line()) entry += line.substr(0, line.size() - 1);
    entry += line;
    return true;
  }

 private:
  static bool is_continued(std::string_view line) {
    const std::size_t backslashes = line.size() - (line.find_last_not_of('\\') + 1);
    return backslashes % 2 == 1;
  }

  std::string_view take_line() {
    std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
    rest_.remove_prefix(line.size());
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
    ++line_number_;
    skip_property_space(line);
    return line;
  }

  std::string_view rest_;
  std::uint64_t line_number_ = 0;
};

// The text starts at the backslash of \uXXXX.
char32_t take_utf16_unit(std::string_view& text, const Place& place) {
  const std::string_view digits = text.substr(2, 4);
  std::uint16_t unit = 0;
  const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), unit, 16).ptr;
  if (end - digits.data() != 4) {
    throw Error("", "\\u must be followed by four hexadecimal digits")
        .at(place)
        .hint("write a backslash as \\\\");
  }
  text.remove_prefix(6);
  return unit;
}

char32_t take_unicode_escape(std::string_view& text, const Place& place) {
  const char32_t first = take_utf16_unit(text, place);
  if (first < 0xD800 || first > 0xDFFF) return first;
  const char32_t second = text.starts_with("\\u") ? take_utf16_unit(text, place) : 0;
  if (first > 0xDBFF || second < 0xDC00 || second > 0xDFFF) {
    throw Error("", "a \\u escape is half of a surrogate pair").at(place);
  }
  return 0x10000 + (first - 0xD800) * 0x400 + (second - 0xDC00);
}

// Up to the first of the stops that is not escaped.
std::string take_unescaped(std::string_view& text, std::string_view stops, const Place& place) {
  constexpr std::string_view letters = "tnrf";
  constexpr std::string_view controls = "\t\n\r\f";
  std::string result;
  while (!text.empty() && stops.find(text.front()) == std::string_view::npos) {
    if (text.starts_with("\\u")) {
      utf8::append(result, take_unicode_escape(text, place));
    } else if (text.front() == '\\' && text.size() > 1) {
      const std::size_t letter = letters.find(text[1]);
      result += letter == std::string_view::npos ? text[1] : controls[letter];
      text.remove_prefix(2);
    } else {
      result += text.front();
      text.remove_prefix(1);
    }
  }
  return result;
}

}  // namespace

std::vector<Property> parse_java_properties(std::string_view text, const std::string& name) {
  std::vector<Property> properties;
  EntryReader reader(text);
  Place place{.file = name};
  for (std::string entry; reader.next(entry, place.line);) {
    std::string_view rest = entry;
    std::string key = take_unescaped(rest, " \t\f=:", place);
    skip_property_space(rest);
    if (rest.starts_with('=') || rest.starts_with(':')) rest.remove_prefix(1);
    skip_property_space(rest);
    properties.push_back({std::move(key), take_unescaped(rest, "", place), place});
  }
  return properties;
}

}  // namespace xsparql::sql
