#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>

#include "runtime/functions/families.hpp"
#include "runtime/functions/strings/text_argument.hpp"
#include "runtime/functions/strings/text_operations.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql {
namespace {

String fn_string(const std::optional<Item>& item) {
  return item ? string_item(*item) : Item::string("");
}

std::string fn_concat(const std::optional<Spelled>& first, const std::optional<Spelled>& second,
                      Rest<std::optional<Spelled>> others) {
  std::string text;
  if (first) append_string(text, *first);
  if (second) append_string(text, *second);
  for (const Sequence& other : others) append_string(text, other.first());
  return text;
}

String fn_string_join(const Many<Spelled>& values, Trailing<std::string_view> separator) {
  if (values.is_single()) return string_item(values.first());
  std::string text;
  for (const Item& value : values) {
    heed_interruption();
    if (separator && &value != values.begin()) text += *separator;
    append_string(text, value);
  }
  return Item::string(text);
}

String fn_substring(const TextArgument& text, double first, Trailing<double> length) {
  return text.part(length ? substring_of(text.view(), first, *length)
                          : substring_of(text.view(), first));
}

std::int64_t fn_string_length(const TextArgument& text) {
  return static_cast<std::int64_t>(utf8::count(text.view()));
}

String fn_normalize_space(const TextArgument& text) {
  const std::string_view trimmed = trim_space(text.view());
  const auto needs_change = [](char before, char c) {
    return c == ' ' ? before == ' ' : is_xml_space(static_cast<unsigned char>(c));
  };
  if (std::adjacent_find(trimmed.begin(), trimmed.end(), needs_change) == trimmed.end()) {
    return text.part(trimmed);
  }
  return Item::string(collapse_space(trimmed));
}

NormalForm normal_form_named(std::string_view name) {
  if (equal_ignoring_ascii_case(name, "NFC")) return NormalForm::nfc;
  if (equal_ignoring_ascii_case(name, "NFD")) return NormalForm::nfd;
  if (equal_ignoring_ascii_case(name, "NFKC")) return NormalForm::nfkc;
  if (equal_ignoring_ascii_case(name, "NFKD")) return NormalForm::nfkd;
  throw Error("FOCH0003", "the normalization form {} is not supported", excerpt(name))
      .hint("the forms are NFC, NFD, NFKC and NFKD");
}

String fn_normalize_unicode(const TextArgument& text, Trailing<std::string_view> form) {
  const std::string_view name = trim_space(form.value_or("NFC"));
  if (name.empty()) return text.whole();
  return Item::string(to_normal_form(text.view(), normal_form_named(name)));
}

std::string fn_upper_case(const TextArgument& text) { return to_upper_case(text.view()); }
std::string fn_lower_case(const TextArgument& text) { return to_lower_case(text.view()); }

// What fn:translate does to each character.
class CharacterTranslation {
 public:
  CharacterTranslation(std::string_view from, std::string_view to) {
    for (std::size_t from_at = 0, to_at = 0; from_at < from.size();) {
      const char32_t source = utf8::next(from, from_at);
      const char32_t target = to_at < to.size() ? utf8::next(to, to_at) : dropped;
      char32_t& entry = source < ascii_.size() ? ascii_[source] : others_[source];
      if (entry == unchanged) entry = target;
    }
  }

  void append(std::string& text, char32_t source) const {
    const char32_t target = find(source);
    if (target != dropped) utf8::append(text, target == unchanged ? source : target);
  }

 private:
  // Neither is an XML character.
  static constexpr char32_t unchanged = 0;
  static constexpr char32_t dropped = 0x110000;

  char32_t find(char32_t source) const {
    if (source < ascii_.size()) return ascii_[source];
    const auto found = others_.find(source);
    return found == others_.end() ? unchanged : found->second;
  }

  std::array<char32_t, 128> ascii_{};
  absl::flat_hash_map<char32_t, char32_t> others_;
};

std::string fn_translate(const TextArgument& text, std::string_view from, std::string_view to) {
  const CharacterTranslation translation(from, to);
  const std::string_view source = text.view();
  std::string translated;
  translated.reserve(source.size());
  for (std::size_t at = 0; at < source.size();) {
    translation.append(translated, utf8::next(source, at));
  }
  return translated;
}

std::string fn_codepoints_to_string(const Many<Integer>& code_points) {
  std::string text;
  for (const Item& item : code_points) {
    const std::int64_t value = to_int64_saturated(item);
    const auto code_point = static_cast<char32_t>(value);
    if (code_point != value || !is_xml_char(code_point)) {
      throw Error("FOCH0001", "{} is not the code point of an XML character", string_of(item));
    }
    utf8::append(text, code_point);
  }
  return text;
}

Many<Integer> fn_string_to_codepoints(const TextArgument& text) {
  const std::string_view source = text.view();
  Sequence code_points;
  for (std::size_t at = 0; at < source.size();) {
    code_points.push_back(Item::integer(utf8::next(source, at)));
  }
  return code_points;
}

std::optional<bool> fn_codepoint_equal(std::optional<std::string_view> left,
                                       std::optional<std::string_view> right) {
  if (!left || !right) return std::nullopt;
  return *left == *right;
}

}  // namespace

void add_string_functions(FunctionLibrary& library) {
  library.add<fn_string>(
      {.name = "fn:string", .summary = "The text of a node or a value.", .focus = Focus::item});
  library.add<fn_concat>({"fn:concat", "The texts of two or more values, end to end."});
  library.add<fn_string_join>(
      {"fn:string-join", "The texts of the values, with a separator between each two."});
  library.add<fn_substring>(
      {"fn:substring", "The characters from a position on, all of them or so many."});
  library.add<fn_string_length>({.name = "fn:string-length",
                                 .summary = "The number of characters in a string.",
                                 .focus = Focus::string});
  library.add<fn_normalize_space>(
      {.name = "fn:normalize-space",
       .summary = "Trims a string, and turns each run of white space into one space.",
       .focus = Focus::string});
  library.add<fn_normalize_unicode>(
      {"fn:normalize-unicode", "A string in the form NFC, or else in NFD, NFKC or NFKD."});
  library.add<fn_upper_case>({"fn:upper-case", "A string in capitals."});
  library.add<fn_lower_case>({"fn:lower-case", "A string in small letters."});
  library.add<fn_translate>(
      {"fn:translate", "Swaps each listed character for its partner, or drops it if it has none."});
  library.add<fn_codepoints_to_string>(
      {"fn:codepoints-to-string", "The string of the characters with these numbers."});
  library.add<fn_string_to_codepoints>(
      {"fn:string-to-codepoints", "The Unicode number of each character of a string."});
  library.add<fn_codepoint_equal>(
      {"fn:codepoint-equal", "Whether two strings have the very same characters."});
}

}  // namespace xsparql
