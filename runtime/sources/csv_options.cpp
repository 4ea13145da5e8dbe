#include "runtime/sources/csv_options.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "runtime/model/error.hpp"

namespace xsparql {
namespace {

[[noreturn]] void refuse_csv_value(std::string_view wanted, std::string_view text) {
  throw Error("XPTY0004", "this CSV option must be {}, but is {}", wanted, excerpt(text));
}

char csv_mark(std::string_view text) {
  // Neither XQuery nor a shell has this escape, but it is what people write.
  if (text == "\\t") return '\t';
  if (text.size() != 1 || text == "\n" || text == "\r")
    refuse_csv_value("one ASCII character", text);
  return text[0];
}

void set_csv_delimiter(CsvOptions& options, std::string_view text) {
  options.delimiter = csv_mark(text);
}

void set_csv_quote(CsvOptions& options, std::string_view text) {
  options.quote = text.empty() ? std::nullopt : std::optional(csv_mark(text));
}

void set_csv_encoding(CsvOptions& options, std::string_view text) { options.encoding = text; }

void set_csv_skip(CsvOptions& options, std::string_view text) {
  const char* end = text.data() + text.size();
  const auto [stop, fault] = std::from_chars(text.data(), end, options.skip.emplace());
  if (stop != end || fault != std::errc()) refuse_csv_value("a number of lines", text);
}

template <auto Member>
void set_csv_flag(CsvOptions& options, std::string_view text) {
  if (text != "true" && text != "false") refuse_csv_value("true or false", text);
  options.*Member = text == "true";
}

template <auto Member>
void add_csv_text(CsvOptions& options, std::string_view text) {
  (options.*Member).emplace_back(text);
}

using CsvKind = CsvOption::Kind;
constexpr auto all_csv_options = std::to_array<CsvOption>({
    {"delimiter", CsvKind::text, set_csv_delimiter},
    {"quote", CsvKind::text, set_csv_quote},
    {"encoding", CsvKind::text, set_csv_encoding},
    {"skip", CsvKind::count, set_csv_skip},
    {"header", CsvKind::flag, set_csv_flag<&CsvOptions::header>},
    {"columns", CsvKind::column_names, add_csv_text<&CsvOptions::columns>},
    {"null", CsvKind::texts, add_csv_text<&CsvOptions::null>},
    {"ragged", CsvKind::flag, set_csv_flag<&CsvOptions::ragged>},
    {"trim", CsvKind::flag, set_csv_flag<&CsvOptions::trim>},
    {"decimal-comma", CsvKind::column_names, add_csv_text<&CsvOptions::decimal_comma>},
    {"decimal-point", CsvKind::column_names, add_csv_text<&CsvOptions::decimal_point>},
    {"day-first", CsvKind::column_names, add_csv_text<&CsvOptions::day_first>},
    {"month-first", CsvKind::column_names, add_csv_text<&CsvOptions::month_first>},
});

}  // namespace

const CsvOption& csv_option(std::string_view name) {
  std::vector<std::string> names;
  std::string list;
  for (const CsvOption& option : all_csv_options) {
    if (option.name == name) return option;
    list += (list.empty() ? "there are " : ", ") + names.emplace_back(option.name);
  }
  const std::string nearest = suggest(name, names);
  throw Error("XPTY0004", "CSV has no option {}", excerpt(name))
      .hint(nearest.empty() ? list : nearest);
}

}  // namespace xsparql
