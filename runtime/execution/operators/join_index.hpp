#pragma once

#include <absl/container/inlined_vector.h>

#include <map>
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
  // A range of a sorted side. Its rows do match, and are in no other list.
  void add_matches(std::span<const Row> sorted, std::span<const Row> rows) {
    matches_.push_back({sorted, rows});
    count_ += rows.size();
  }
  // Removes those, and returns how many they were.
  std::size_t take_matches();

  // Whether two sorted sides have their rows in the same order, by where they start.
  using SameOrders = std::map<std::pair<const Row*, const Row*>, bool>;
  // Drops rows that another key excludes, as far as that takes no search: for a band, such as
  // `$x <= a and a < $y`, the matches of both keys are ranges of the same order.
  void narrow_by(const Candidates& other, SameOrders& same_orders);

  std::size_t count() const { return count_; }
  // Each row once, in order. The result may lie in `storage`.
  std::span<const Row> merge(std::vector<Row>& storage) const;

 private:
  struct Range {
    std::span<const Row> sorted;
    std::span<const Row> rows;

    std::size_t first() const { return static_cast<std::size_t>(rows.data() - sorted.data()); }
    std::size_t end() const { return first() + rows.size(); }
  };

  absl::InlinedVector<std::span<const Row>, 2> lists_;
  absl::InlinedVector<Range, 2> matches_;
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
