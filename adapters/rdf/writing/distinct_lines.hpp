#pragma once

#include <functional>
#include <memory>

#include "adapters/rdf/writing/digest_set.hpp"
#include "adapters/rdf/writing/first_runs.hpp"

namespace xsparql::rdf {

// Passes on the first of each line, in order. When its digests fill their memory, the lines that
// they do not settle wait on disk until finish(). What comes out is the same either way.
class DistinctLines {
 public:
  DistinctLines(std::uint64_t memory, std::function<void(std::string_view)> emit);
  DistinctLines(const DistinctLines&) = delete;
  DistinctLines& operator=(const DistinctLines&) = delete;
  ~DistinctLines();

  // Lines count as equal if their keys are.
  struct Key {
    FirstRuns::Subject subject = 0;
    Digest digest;
  };

  void prefetch(const Key& key) const {
    first_runs_.prefetch(key.subject);
    seen_.prefetch(key.digest);
  }
  void add(std::string_view line, const Key& key);
  // For a line that no other can equal.
  void add_unique(std::string_view line);
  void finish();

 private:
  struct Backlog;

  std::uint64_t memory_;
  std::function<void(std::string_view)> emit_;
  FirstRuns first_runs_;
  DigestSet seen_;  // Of the lines that first_runs_ declined.
  std::unique_ptr<Backlog> backlog_;
};

}  // namespace xsparql::rdf
