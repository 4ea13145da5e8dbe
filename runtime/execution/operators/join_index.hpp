#pragma once

#include <absl/container/inlined_vector.h>

#include <memory>
#include <span>

#include "runtime/ir/operators.hpp"

namespace xsparql::execution {

using Row = std::uint32_t;

// The rows that may match a probe.
class Candidates {
 public:
  // In order. The lists may overlap.
  void add(std::span<const Row> rows) {
    if (!rows.empty()) lists_.push_back(rows);
    count_ += rows.size();
  }
  // Rows that do match, in any order, and are in no other list.
  void add_matches(std::span<const Row> rows) {
    if (!rows.empty()) matches_.push_back(rows);
    count_ += rows.size();
  }
  // Removes those, and returns how many they were.
  std::size_t take_matches();

  std::size_t count() const { return count_; }
  // Each row once, in order. The result may lie in `storage`.
  std::span<const Row> merge(std::vector<Row>& storage) const;

 private:
  absl::InlinedVector<std::span<const Row>, 2> lists_;
  absl::InlinedVector<std::span<const Row>, 2> matches_;
  std::size_t count_ = 0;
};

// Finds the rows for which one comparison with a probe may be true, or may be an error.
class JoinIndex {
 public:
  static std::unique_ptr<JoinIndex> make(const ir::HashJoin::Key& key);
  virtual ~JoinIndex() = default;

  // Rows are added in order. Either may throw for a value that cannot be compared at all.
  virtual void add(Row row, const Sequence& key) = 0;
  // Nothing if any row may match. The lists last as long as the index.
  virtual std::optional<Candidates> find(const Sequence& probe) = 0;

  // A row that is a candidate for every probe.
  void add_wildcard(Row row) { wildcards_.push_back(row); }

 protected:
  Candidates wildcards() const {
    Candidates candidates;
    candidates.add(wildcards_);
    return candidates;
  }

 private:
  std::vector<Row> wildcards_;
};

}  // namespace xsparql::execution
