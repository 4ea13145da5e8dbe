#pragma once

#include <functional>
#include <memory>

#include "adapters/rdf/writing/digest_set.hpp"

namespace xsparql::rdf {

// Passes on the first of each line, in order. When its digests fill their memory, the lines that
// they do not settle wait on disk until finish(). What comes out is the same either way.
class DistinctLines {
 public:
  DistinctLines(std::uint64_t memory, std::function<void(std::string_view)> emit);
  DistinctLines(const DistinctLines&) = delete;
  DistinctLines& operator=(const DistinctLines&) = delete;
  ~DistinctLines();

  void prefetch(const Digest& digest) const { seen_.prefetch(digest); }
  // Lines count as equal if their digests are.
  void add(std::string_view line, const Digest& digest);
  // For a line that no other can equal.
  void add_unique(std::string_view line);
  void finish();

 private:
  struct Backlog;

  std::uint64_t memory_;
  std::function<void(std::string_view)> emit_;
  DigestSet seen_;
  std::unique_ptr<Backlog> backlog_;
};

}  // namespace xsparql::rdf
