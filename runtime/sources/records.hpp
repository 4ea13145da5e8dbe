#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/model/error.hpp"
#include "runtime/sources/csv_options.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql {

class Context;

// Distinct names, in their order.
class Columns {
 public:
  // Returns false, and adds nothing, if the name is there already.
  bool add(const std::string& name);
  const std::vector<std::string>& names() const { return names_; }
  // The exact name, or else the only one that differs just in case, padding and normal form.
  std::optional<std::size_t> find(std::string_view name) const;

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)
  };
  using Positions = std::unordered_map<std::string, std::size_t, Hash, std::equal_to<>>;
  static constexpr std::size_t ambiguous = -1;

  std::vector<std::string> names_;
  Positions exact_;
  Positions loose_;
};

// A fault in one record. The reader can go on with the next.
class BadRecord : public Error {
 public:
  explicit BadRecord(Error error) : Error(std::move(error)) {}
};

// A stream of rows. Its errors have no code, and their place in the file.
class RecordReader {
 public:
  using Field = std::optional<std::string_view>;  // Nothing for null.

  virtual ~RecordReader() = default;

  virtual const Columns& columns() const = 0;
  // Moves to the next record, and returns false at the end.
  virtual bool next() = 0;
  // One for each column. They last until next() is called.
  virtual std::span<const Field> fields() const = 0;
  // Where the record starts.
  virtual Place place() const = 0;
};

// A host that wants bad records skipped says so in the run's Context::state, and reads the count.
struct BadRecordPolicy {
  bool skips = false;
  std::uint64_t skipped = 0;
};

// As RecordReader::next, but under that policy: a record that is skipped is reported and counted.
bool next_record(RecordReader& reader, Context& context);

class RecordFormats {
 public:
  virtual ~RecordFormats() = default;
  virtual std::unique_ptr<RecordReader> read_csv(std::unique_ptr<Input> input, CsvOptions options,
                                                 Context& context) = 0;
};

}  // namespace xsparql
