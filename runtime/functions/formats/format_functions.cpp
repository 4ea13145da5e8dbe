#include <algorithm>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/formats/date_picture.hpp"
#include "runtime/functions/formats/number_picture.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

using FormatOption = std::optional<std::string_view>;

// The pictures last used in a run, so that a loop parses each of its own once.
template <class Picture>
class RecentPictures {
 public:
  // The reference ends with the next call. Only a number's picture has a format.
  template <class Parse>
  const Picture& find(std::string_view text, const DecimalFormat* format, Parse parse) {
    for (const Entry& entry : entries_) {
      if (entry.format == format && entry.text == text) return entry.picture;
    }
    if (entries_.size() == capacity) entries_.clear();
    return entries_.emplace_back(Entry{std::string(text), format, parse(text)}).picture;
  }

 private:
  static constexpr std::size_t capacity = 32;
  struct Entry {
    std::string text;
    const DecimalFormat* format;
    Picture picture;
  };
  std::vector<Entry> entries_;
};

// `local`, `prefix:local` or `Q{uri}local`. Nothing if it is none, or its prefix is not declared.
std::optional<BracedName> resolve_format_name(std::string_view text, const Namespaces& namespaces) {
  text = trim_space(text);
  if (const auto braced = split_braced_name(text))
    return BracedName{trim_space(braced->uri), braced->local};
  const auto name = split_qname(text);
  if (!name) return std::nullopt;
  const auto uri = name->prefix.empty() ? "" : namespaces.find(name->prefix);
  if (!uri) return std::nullopt;
  return BracedName{*uri, name->local};
}

// Any language is written as English, which the function may do without saying so.
std::string fn_format_integer(const Call& call, const std::optional<Integer>& value,
                              std::string_view picture,
                              const Trailing<FormatOption>& /*language*/) {
  std::string text;
  if (!value) return text;
  auto& pictures = call.context.state<RecentPictures<Numbering>>();
  pictures.find(picture, nullptr, Numbering::from_picture).append(text, Decimal::of(*value));
  return text;
}

const DecimalFormat& decimal_format_named(const StaticContext& statics, FormatOption written) {
  static const DecimalFormat standard;
  const auto name = written ? resolve_format_name(*written, statics.namespaces) : BracedName();
  for (const DecimalFormat& format : statics.decimal_formats) {
    if (name && format.name.local() == name->local && format.name.uri() == name->uri) return format;
  }
  if (!written) return standard;
  throw Error("FODF1280", "there is no decimal format {}", excerpt(*written))
      .hint(
          "declare it in the prolog, as in: declare decimal-format de decimal-separator=\",\" "
          "grouping-separator=\".\";");
}

std::string fn_format_number(const Call& call, const std::optional<Number>& value,
                             std::string_view picture, const Trailing<FormatOption>& format_name) {
  const DecimalFormat& format =
      decimal_format_named(call.statics, format_name.value_or(std::nullopt));
  const NumberPicture& parsed = call.context.state<RecentPictures<NumberPicture>>().find(
      picture, &format, [&](std::string_view text) { return NumberPicture(text, format); });
  return value ? parsed.format(*value) : format.nan;
}

bool is_english(std::string_view language) {
  language = trim_space(language);
  return language.empty() ||
         equal_ignoring_ascii_case(language.substr(0, language.find('-')), "en");
}

// Nothing for a calendar that is allowed but not supported.
std::optional<DateStyle::System> calendar_named(const StaticContext& statics,
                                                FormatOption written) {
  static constexpr std::array<std::string_view, 26> others{
      "AH", "AME", "AM", "AP", "AS", "BE", "CB", "CE", "CL", "CS", "EE", "FE", "JE",
      "KE", "KY",  "ME", "MS", "NS", "OS", "RS", "SE", "SH", "SS", "TE", "VE", "VS"};
  if (!written || written->empty()) return DateStyle::System::christian;
  if (const auto name = resolve_format_name(*written, statics.namespaces)) {
    if (!name->uri.empty()) return std::nullopt;
    if (name->local == "AD") return DateStyle::System::christian;
    if (name->local == "ISO") return DateStyle::System::iso;
    if (std::find(others.begin(), others.end(), name->local) != others.end()) return std::nullopt;
  }
  throw Error("FOFD1340", "{} is not the name of a calendar", excerpt(*written))
      .hint("use AD, ISO or ()");
}

// The result starts by naming any language or calendar that stands in for the one asked for.
template <Type Kind>
std::optional<std::string> format_calendar_in(const Call& call,
                                              const std::optional<One<Kind>>& value,
                                              std::string_view picture, FormatOption language,
                                              FormatOption calendar, FormatOption place) {
  if (!value) return std::nullopt;
  const auto system = calendar_named(call.statics, calendar);
  std::string text;
  if (!system) text += "[Calendar: AD]";
  if (language && !is_english(*language)) text += "[Language: en]";
  auto& pictures = call.context.state<RecentPictures<DatePicture>>();
  append_formatted_date(text, Calendar::of(*value),
                        pictures.find(picture, nullptr, parse_date_picture),
                        {.calendar = system.value_or(DateStyle::System::christian),
                         .place = trim_space(place.value_or(""))});
  return text;
}

template <Type Kind>
std::optional<std::string> format_calendar(const Call& call, const std::optional<One<Kind>>& value,
                                           std::string_view picture) {
  return format_calendar_in(call, value, picture, {}, {}, {});
}

template <Type Kind>
void add_calendar_format(FunctionLibrary& library, const Declaration& declaration) {
  library.add<format_calendar<Kind>>(declaration);
  library.add<format_calendar_in<Kind>>(declaration);
}

One<Type::language> fn_default_language() { return Item::of_text(Type::language, "en"); }

}  // namespace

void add_format_functions(FunctionLibrary& library) {
  library.add<fn_format_integer>(
      {.name = "fn:format-integer",
       .summary = "Writes an integer in digits, letters, Roman numerals or English words."});
  library.add<fn_format_number>(
      {.name = "fn:format-number", .summary = "Writes a number by a picture such as `#,##0.00`."});
  add_calendar_format<Type::date_time>(
      library,
      {.name = "fn:format-dateTime",
       .summary = "Writes a date and time by a picture such as `[D] [MNn], [H01]:[m01]`."});
  add_calendar_format<Type::date>(
      library,
      {.name = "fn:format-date", .summary = "Writes a date by a picture such as `[D] [MNn] [Y]`."});
  add_calendar_format<Type::time>(
      library,
      {.name = "fn:format-time", .summary = "Writes a time by a picture such as `[h]:[m01] [P]`."});
  library.add<fn_default_language>(
      {.name = "fn:default-language",
       .summary = "The language of formatted dates and numbers, which is always `en`."});
}

}  // namespace xsparql
