#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace xsparql {

// The members have the names of xsparql:csv-doc's options, by which error messages call them.
// A host sets those that a run's files start from in its Context::state.
struct CsvOptions {
  // If not given, it is found: a comma, a semicolon, a tab or a bar.
  std::optional<char> delimiter;
  // With none, every quote is text.
  std::optional<char> quote = '"';
  // If not given, it is found as for any data file.
  std::string encoding;
  // How many lines come before the header. If not given, a title is recognised, with a warning.
  std::optional<std::uint64_t> skip;
  // Without a header, the columns are called column1, column2 and so on.
  bool header = true;
  // Names that replace the header's.
  std::vector<std::string> columns;
  // The texts that stand for no value.
  std::vector<std::string> null;
  // Whether a short row is filled with nulls and a long one cut. If not, both are errors.
  bool ragged = false;
  // Whether a field in no quotes loses the spaces around it. If not given, it does when the header
  // has a space after each delimiter.
  std::optional<bool> trim;

  // The columns whose numbers or dates are written in a local way, and are given as in XML Schema.
  std::vector<std::string> decimal_comma;
  std::vector<std::string> decimal_point;
  std::vector<std::string> day_first;
  std::vector<std::string> month_first;
};

struct CsvOption {
  enum class Kind : std::uint8_t { text, flag, count, texts, column_names };

  std::string_view name;
  Kind kind;
  // Adds one value to a list, or else sets it. Throws an Error if the text is no such value.
  void (*set)(CsvOptions& options, std::string_view text);
};

// Throws an Error if there is none, as a misspelt option would be a silent misread.
const CsvOption& csv_option(std::string_view name);

}  // namespace xsparql
