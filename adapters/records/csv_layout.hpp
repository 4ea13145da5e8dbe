#pragma once

#include <optional>
#include <string_view>

#include "adapters/records/csv_scanner.hpp"
#include "runtime/sources/records.hpp"

namespace xsparql::records {

struct CsvLayout {
  char delimiter = ',';
  // How many rows, blank ones aside, stand above the header.
  std::size_t title_rows = 0;
  // If the header may itself be a title: how many lines come before the row that would replace it.
  std::optional<std::size_t> lines_before_other_header;
};

// Finds from the start of a file what the options leave open. Throws if two readings fit alike.
CsvLayout find_layout(std::string_view sample, CsvScanner::Rest rest, const CsvOptions& options,
                      const Input::Origin& origin);

}  // namespace xsparql::records
