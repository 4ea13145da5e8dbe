#pragma once

#include <absl/functional/function_ref.h>

#include <vector>

#include "runtime/model/operators.hpp"
#include "runtime/sources/spill_file.hpp"

namespace xsparql::execution {

// Holds the keys of some records, each in a numbered place.
class RecordKeys {
 public:
  virtual void resize(std::size_t places) = 0;
  virtual void load(std::size_t place, std::string_view record) = 0;
  // Of two with equal keys, that in the earlier place comes first.
  virtual bool precedes(std::size_t a, std::size_t b) const = 0;
  // What one place takes, beside a copy of the record's text.
  virtual std::size_t bytes_for_each_place() const = 0;

 protected:
  ~RecordKeys() = default;
};

// Gives all the records of a file in a stable order, and holds about `room` bytes at a time. It
// uses the file for its own runs too.
Flow sort_records(SpillFile& file, RecordKeys& keys, std::uint64_t room,
                  absl::FunctionRef<Flow(std::string_view)> consume);

}  // namespace xsparql::execution
