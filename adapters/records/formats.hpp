#pragma once

#include "runtime/sources/records.hpp"

namespace xsparql::records {

class Formats final : public RecordFormats {
 public:
  std::unique_ptr<RecordReader> read_csv(std::unique_ptr<Input> input, CsvOptions options,
                                         Context& context) override;
};

}  // namespace xsparql::records
