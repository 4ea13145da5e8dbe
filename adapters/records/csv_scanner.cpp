#include "adapters/records/csv_scanner.hpp"

#include <algorithm>
#include <bit>

#include "runtime/model/characters.hpp"

namespace xsparql::records {

bool CsvRow::is_blank() const {
  return std::all_of(cells.begin(), cells.end(), [](const Cell& cell) {
    return !cell.is_quoted && trim_space(cell.text).empty();
  });
}

CsvScanner::CsvScanner(char delimiter, std::optional<char> quote)
    : delimiter_(delimiter),
      quote_(quote),
      cell_ends_(std::string{delimiter, '\n', '\r'}),
      marks_(std::string{delimiter, '\n', '\r', quote.value_or('\n')}),
      stops_in_quotes_(std::string{quote.value_or('\n'), '\n', '\r'}) {}

void CsvScanner::scan(std::string_view text, Rest rest, CsvRow& row) const {
  row.status = CsvRow::Status::whole;
  row.cells.clear();
  row.lines = 0;
  std::size_t at = scan_cells(text, 0, row);
  while (at < text.size() && text[at] == delimiter_) at = scan_cells(text, at + 1, row);
  if (at < text.size()) {
    at += text.substr(at).starts_with("\r\n") ? 2 : 1;
    ++row.lines;
  }
  row.size = at;
  // Even a line end may be the first half of CRLF.
  if (at == text.size() && rest == Rest::more) row.status = CsvRow::Status::incomplete;
}

// Up to the first cell that has a quote, one search finds the ends of many cells.
std::size_t CsvScanner::scan_cells(std::string_view text, std::size_t at, CsvRow& row) const {
  for (std::size_t block = at; block < text.size(); block += ByteSet::block_size) {
    std::uint64_t marks = marks_.find_in_block({text.data() + block, text.size() - block});
    for (; marks != 0; marks &= marks - 1) {
      const std::size_t end = block + static_cast<std::size_t>(std::countr_zero(marks));
      if (text[end] == quote_) return scan_cell(text, at, row);
      row.cells.emplace_back().text = {text.data() + at, end - at};
      if (text[end] != delimiter_) return end;
      at = end + 1;
    }
  }
  return scan_cell(text, at, row);
}

std::size_t CsvScanner::scan_cell(std::string_view text, std::size_t at, CsvRow& row) const {
  const std::size_t first = skip_padding(text, at);
  if (first < text.size() && text[first] == quote_) return scan_quoted(text, first + 1, row);
  const std::size_t end = cell_ends_.find(text, first);
  row.cells.emplace_back().text = {text.data() + at, end - at};
  return end;
}

std::size_t CsvScanner::scan_quoted(std::string_view text, std::size_t start, CsvRow& row) const {
  const char quote = text[start - 1];
  CsvRow::Cell cell{.is_quoted = true};
  for (std::size_t at = start; (at = stops_in_quotes_.find(text, at)) < text.size(); ++at) {
    const char c = text[at];
    const char next = at + 1 < text.size() ? text[at + 1] : '\0';
    if (c == quote && next != quote) {
      cell.text = text.substr(start, at - start);
      row.cells.push_back(cell);
      const std::size_t after = skip_padding(text, at + 1);
      const std::size_t end = cell_ends_.find(text, after);
      if (end != after) row.status = CsvRow::Status::text_after_quote;
      return end;
    }
    if (c != '\n') cell.has_escapes = true;
    if (c != quote) ++row.lines;
    if (c == quote || (c == '\r' && next == '\n')) ++at;
  }
  row.cells.push_back(cell);
  row.status = CsvRow::Status::unclosed_quote;
  return text.size();
}

std::size_t CsvScanner::skip_padding(std::string_view text, std::size_t at) const {
  while (at < text.size() && text[at] == ' ' && delimiter_ != ' ') ++at;
  return at;
}

std::size_t CsvScanner::unescape(char* text, std::size_t size) const {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < size; ++at) {
    const bool is_crlf = text[at] == '\r' && at + 1 < size && text[at + 1] == '\n';
    if (text[at] == quote_ || is_crlf) ++at;
    text[kept++] = text[at];
  }
  return kept;
}

std::size_t end_of_line(std::string_view text) {
  const std::size_t at = text.find_first_of("\r\n");
  if (at == std::string_view::npos) return at;
  return at + (text.substr(at).starts_with("\r\n") ? 2 : 1);
}

}  // namespace xsparql::records
