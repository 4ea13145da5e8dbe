#include "adapters/records/csv_layout.hpp"

#include <algorithm>
#include <tuple>

namespace xsparql::records {
namespace {

// What the sample looks like under one delimiter.
struct CsvReading {
  CsvLayout layout;
  std::size_t width = 0;
  bool is_table = false;  // It has several columns, and every row has them all.

  auto merit() const { return std::tuple(is_table, layout.title_rows == 0, width); }
};

std::vector<CsvRow> sample_rows(std::string_view text, CsvScanner::Rest rest,
                                const CsvScanner& scanner) {
  constexpr std::size_t most_rows = 100;
  std::vector<CsvRow> rows;
  for (CsvRow row; !text.empty() && rows.size() < most_rows; text.remove_prefix(row.size)) {
    scanner.scan(text, rest, row);
    // The start of a very long header is better than nothing.
    if (row.status == CsvRow::Status::incomplete && !rows.empty()) break;
    if (!row.is_blank()) rows.push_back(row);
  }
  return rows;
}

bool has_one_width(std::span<const CsvRow> rows) {
  return std::all_of(rows.begin(), rows.end(), [&](const CsvRow& row) {
    return row.cells.size() == rows.front().cells.size() &&
           row.status <= CsvRow::Status::incomplete;
  });
}

bool could_be_title(const CsvRow& row) {
  return std::all_of(row.cells.begin() + 1, row.cells.end(),
                     [](const CsvRow::Cell& cell) { return cell.text.empty(); });
}

// A single column of `1,5` or of `Smith, Jo` must not pass for a table under a title. A
// spreadsheet fills its title's row with delimiters, which leaves no such doubt.
bool could_be_header(const CsvRow& row, const CsvRow& title) {
  return std::all_of(row.cells.begin(), row.cells.end(), [&](const CsvRow::Cell& cell) {
    return cell.text.find_first_not_of("0123456789+-., ") != std::string_view::npos &&
           (title.cells.size() > 1 || !cell.text.starts_with(' '));
  });
}

std::size_t count_title_rows(std::span<const CsvRow> rows) {
  constexpr std::ptrdiff_t most_title_rows = 5;
  const auto header = std::find_if_not(rows.begin(), rows.end(), could_be_title);
  const bool is_plausible = header - rows.begin() <= most_title_rows && rows.end() - header >= 2 &&
                            could_be_header(*header, rows.front()) &&
                            has_one_width({header, rows.end()});
  return is_plausible ? static_cast<std::size_t>(header - rows.begin()) : 0;
}

CsvReading try_delimiter(char delimiter, std::string_view sample, CsvScanner::Rest rest,
                         const CsvOptions& options) {
  const std::vector<CsvRow> rows = sample_rows(sample, rest, CsvScanner(delimiter, options.quote));
  CsvReading reading{.layout = {delimiter}};
  if (rows.empty()) return reading;
  if (options.header && !options.skip) reading.layout.title_rows = count_title_rows(rows);
  const auto table = std::span(rows).subspan(reading.layout.title_rows);
  reading.width = table.front().cells.size();
  reading.is_table = reading.width > 1 && has_one_width(table);
  return reading;
}

std::string_view delimiter_name(char delimiter) {
  if (delimiter == '\t') return "tabs";
  return delimiter == ',' ? "commas" : "semicolons";
}

}  // namespace

CsvLayout find_layout(std::string_view sample, CsvScanner::Rest rest, const CsvOptions& options,
                      const Input::Origin& origin) {
  if (options.delimiter) return try_delimiter(*options.delimiter, sample, rest, options).layout;
  if (origin.extension == "tsv" || origin.media_type == "text/tab-separated-values") {
    const CsvReading tabs = try_delimiter('\t', sample, rest, options);
    if (tabs.width > 1) return tabs.layout;
  }
  std::vector<CsvReading> readings;
  for (const char delimiter : {',', ';', '\t'}) {
    readings.push_back(try_delimiter(delimiter, sample, rest, options));
  }
  std::stable_sort(readings.begin(), readings.end(),
                   [](const CsvReading& a, const CsvReading& b) { return a.merit() > b.merit(); });
  // A bar is common inside fields, so it counts only where no other delimiter shows at all.
  if (readings[0].width == 1) {
    const CsvReading bars = try_delimiter('|', sample, rest, options);
    if (bars.is_table && bars.layout.title_rows == 0 && options.header) return bars.layout;
  }
  if (readings[0].is_table && readings[0].merit() == readings[1].merit()) {
    throw Error("", "the columns may be separated by {} or by {}",
                delimiter_name(readings[0].layout.delimiter),
                delimiter_name(readings[1].layout.delimiter))
        .at(Place{origin.name, 1})
        .hint(R"*(the option "delimiter" settles it (--csv delimiter=";"))*");
  }
  return readings[0].layout;
}

}  // namespace xsparql::records
