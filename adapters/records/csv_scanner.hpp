#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/model/byte_set.hpp"

namespace xsparql::records {

// One row of CSV as it is written.
struct CsvRow {
  enum class Status : std::uint8_t {
    whole,
    incomplete,  // The text ends first, and more may come.
    unclosed_quote,
    text_after_quote,
  };
  struct Cell {
    std::string_view text;  // Without the quotes around it.
    bool is_quoted = false;
    bool has_escapes = false;  // Doubled quotes, or carriage returns.
  };

  Status status = Status::whole;
  std::vector<Cell> cells;
  std::size_t size = 0;   // In bytes, with its line end.
  std::size_t lines = 0;  // How many line ends it has.

  // An empty line, or what a spreadsheet writes for an empty row.
  bool is_blank() const;
};

// RFC 4180, but a line may also end in LF or CR alone, spaces may surround a quoted cell, and a
// quote inside a cell that has none around it is just a character.
class CsvScanner {
 public:
  // Whether the text that is given is all that there is.
  enum class Rest : std::uint8_t { none, more };

  CsvScanner(char delimiter, std::optional<char> quote);

  // Reads the row that the text starts with.
  void scan(std::string_view text, Rest rest, CsvRow& row) const;
  // Resolves a cell's escapes in place, and returns its new size.
  std::size_t unescape(char* text, std::size_t size) const;

 private:
  // These three start at an offset, and return where the last cell that they read ends.
  std::size_t scan_cells(std::string_view text, std::size_t at, CsvRow& row) const;
  std::size_t scan_cell(std::string_view text, std::size_t at, CsvRow& row) const;
  std::size_t scan_quoted(std::string_view text, std::size_t start, CsvRow& row) const;
  std::size_t skip_padding(std::string_view text, std::size_t at) const;

  char delimiter_;
  std::optional<char> quote_;
  ByteSet cell_ends_;
  ByteSet marks_;  // Those, and the quote.
  ByteSet stops_in_quotes_;
};

// Where the first line of a text ends, with its line end; npos if it has none.
std::size_t end_of_line(std::string_view text);

}  // namespace xsparql::records
