#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/sources/spill_file.hpp"

namespace xsparql::sql {

// Rows that have been read from a driver, with their values end to end.
struct RowBlock {
  // A value in `data`, which starts where the one before it ends.
  struct Extent {
    std::size_t end : 63;
    bool is_null : 1;
  };

  std::size_t bytes() const { return data.size() + (extents.size() * sizeof(Extent)); }
  void clear() {
    data.clear();
    extents.clear();
  }

  std::string data;
  std::vector<Extent> extents;
};

// Blocks in a temporary file. All are added before the first is taken.
class BlockQueue {
 public:
  void add(const RowBlock& block);
  // Returns false if there is none left.
  bool take(RowBlock& block);

 private:
  std::optional<SpillFile> file_;
  std::optional<SpillReader> reader_;
};

}  // namespace xsparql::sql
