#pragma once

#include <string_view>

#include "adapters/records/csv_scanner.hpp"
#include "runtime/sources/records.hpp"

namespace xsparql::records {

struct CsvLayout {
  char delimiter = ',';
  // How many rows, blank ones aside, stand above the header.
  std::size_t title_rows = 0;
};

// Finds from the start of a file what the options leave open. Throws if two readings fit alike.
CsvLayout find_layout(std::string_view sample, CsvScanner::Rest rest, const CsvOptions& options,
                      const Input::Origin& origin);

}  // namespace xsparql::records
