#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>

#include "runtime/sources/dataset.hpp"

namespace xsparql::inference {

// A graph to which triples can be added between rounds of matching, in constant time each. It has a
// hash index for each predicate and kind of look-up that is asked for. The annotation id of a
// triple is whatever number it was added with.
class GrowingGraph final : public TripleIndex {
 public:
  void add(const Triple& triple, AnnotationId number);
  bool empty() const { return all_.rows.triples.empty(); }

  Matches match(const Triple& pattern) const override;
  // An estimate, unless the index that would tell is there.
  std::size_t distinct(Position position, TermId predicate) const override;

 private:
  struct Rows {
    std::vector<Triple> triples;
    std::vector<AnnotationId> numbers;

    void add(const Triple& triple, AnnotationId number);
    Matches matches() const { return {triples, numbers.data()}; }
  };
  struct Index {
    absl::flat_hash_map<std::uint64_t, Rows> buckets;
    std::size_t size = 0;  // How many of the partition's rows it has.
  };
  struct Partition {
    Rows rows;
    // By subject, by object and by both.
    mutable std::array<Index, 3> indexes;

    Matches match(TermId subject, TermId object) const;
  };

  const Partition* partition(TermId predicate) const;

  Partition all_;
  absl::flat_hash_map<TermId, Partition> by_predicate_;
};

}  // namespace xsparql::inference
