#include "adapters/records/csv_layout.hpp"

#include <algorithm>
#include <tuple>

#include "runtime/model/missing_marks.hpp"

namespace xsparql::records {
namespace {

constexpr std::size_t most_title_rows = 5;

struct SampleRow : CsvRow {
  std::size_t lines_before = 0;
};

// What the sample looks like under one delimiter.
struct CsvReading {
  CsvLayout layout;
  std::size_t width = 0;
  bool is_table = false;  // It has several columns, and every row has them all.

  auto merit() const { return std::tuple(is_table, layout.title_rows == 0, width); }
};

std::vector<SampleRow> sample_rows(std::string_view text, CsvScanner::Rest rest,
                                   const CsvScanner& scanner) {
  constexpr std::size_t most_rows = 100;
  std::vector<SampleRow> rows;
  for (SampleRow row; !text.empty() && rows.size() < most_rows; text.remove_prefix(row.size)) {
    scanner.scan(text, rest, row);
    // The start of a very long header is better than nothing.
    if (row.status == CsvRow::Status::incomplete && !rows.empty()) break;
    if (!row.is_blank()) rows.push_back(row);
    row.lines_before += row.lines;
  }
  return rows;
}

bool has_one_width(std::span<const SampleRow> rows) {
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

std::size_t count_plain_titles(std::span<const SampleRow> rows) {
  const auto header = std::find_if_not(rows.begin(), rows.end(), could_be_title);
  const auto count = static_cast<std::size_t>(header - rows.begin());
  const bool is_plausible = count <= most_title_rows && rows.end() - header >= 2 &&
                            could_be_header(*header, rows.front()) &&
                            has_one_width({header, rows.end()});
  return is_plausible ? count : 0;
}

bool is_number_or_date(std::string_view text) {
  return text.find_first_not_of("0123456789+-.,/: ") == std::string_view::npos &&
         text.find_first_of("0123456789") != std::string_view::npos;
}

// Whether the first row has a word where those below have only numbers, as a record would not.
bool heads_numbers(std::span<const SampleRow> table) {
  for (std::size_t column = 0; column < table.front().cells.size(); ++column) {
    const auto has_number = [&](const CsvRow& row) {
      return is_number_or_date(row.cells[column].text);
    };
    const auto has_word = [&](const CsvRow& row) {
      const std::string_view text = trim_space(row.cells[column].text);
      return !text.empty() && !is_number_or_date(text) && !is_usual_missing_mark(text);
    };
    if (has_word(table.front()) && std::ranges::any_of(table.subspan(1), has_number) &&
        std::ranges::none_of(table.subspan(1), has_word)) {
      return true;
    }
  }
  return false;
}

bool has_padded_cell(const CsvRow& row) {
  return std::any_of(row.cells.begin() + 1, row.cells.end(), [](const CsvRow::Cell& cell) {
    return !cell.is_quoted && cell.text.starts_with(' ');
  });
}

// Its delimiters are punctuation, or it has fewer names than the header has.
bool reads_as_title(const CsvRow& row, const CsvRow& header) {
  if (row.cells.size() < header.cells.size() || could_be_title(row)) return true;
  if (has_padded_cell(row) && !has_padded_cell(header)) return true;
  return row.cells.size() == header.cells.size() &&
         std::any_of(row.cells.begin() + 1, row.cells.end(), [](const CsvRow::Cell& cell) {
           return cell.text.empty() || is_number_or_date(cell.text);
         });
}

// How many rows come before a header whose titles hold delimiters; zero if there is none such.
std::size_t find_later_header(std::span<const SampleRow> rows) {
  for (std::size_t at = 1; at <= most_title_rows && at + 1 < rows.size(); ++at) {
    const std::span<const SampleRow> table = rows.subspan(at);
    const CsvRow& header = table.front();
    const auto is_title = [&](const CsvRow& row) { return reads_as_title(row, header); };
    const bool follows_comment = rows[at - 1].cells.front().text.starts_with("# ");
    if (header.cells.size() > 1 && could_be_header(header, rows.front()) &&
        std::ranges::all_of(rows.first(at), is_title) && has_one_width(table) &&
        (follows_comment || heads_numbers(table))) {
      return at;
    }
  }
  return 0;
}

// A row of several cells that is as wide as the table may be its true header, so it stays that.
void find_titles(std::span<const SampleRow> rows, const CsvOptions& options, CsvLayout& layout) {
  layout.title_rows = count_plain_titles(rows);
  if (options.ragged) return;  // A row's width then says nothing.
  rows = rows.subspan(layout.title_rows);
  const std::size_t header = find_later_header(rows);
  const auto fits_table = [&](const CsvRow& row) {
    return row.cells.size() == rows[header].cells.size();
  };
  if (std::ranges::any_of(rows.first(header), fits_table)) {
    layout.lines_before_other_header = rows[header].lines_before;
  } else {
    layout.title_rows += header;
  }
}

CsvReading try_delimiter(char delimiter, std::string_view sample, CsvScanner::Rest rest,
                         const CsvOptions& options) {
  const std::vector<SampleRow> rows =
      sample_rows(sample, rest, CsvScanner(delimiter, options.quote));
  CsvReading reading{.layout = {delimiter}};
  if (rows.empty()) return reading;
  if (options.header && !options.skip) find_titles(rows, options, reading.layout);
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
