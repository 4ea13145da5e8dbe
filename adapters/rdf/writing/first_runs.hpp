#pragma once

#include <optional>
#include <vector>

#include "adapters/rdf/digest.hpp"
#include "runtime/model/packed_postings.hpp"

namespace xsparql::rdf {

// Most subjects have all their lines in one run. A new subject's lines can repeat only each other,
// so their digests are just appended: a search in a large table is needed once for the subject, and
// not for each line. Later runs of a subject are checked against its first, but not kept.
class FirstRuns {
 public:
  // A hash. Now and then two subjects count as the same, which costs only time.
  using Subject = std::uint64_t;
  enum class Outcome : std::uint8_t { added, known, declined };

  // Once it has filled `memory` bytes, it declines all that it does not know.
  explicit FirstRuns(std::uint64_t memory) : memory_(memory) {}

  void prefetch(Subject subject) const { starts_.prefetch(subject); }
  // What is declined once is declined ever after.
  Outcome insert(Subject subject, Digest digest);

 private:
  void turn_to(Subject subject);
  bool has_room() const;
  void append(const Digest& digest);
  const Digest& digest_at(std::size_t index) const {
    return blocks_[index / block_size][index % block_size];
  }

  // Blocks that never move. Moving a mapping would interrupt the other threads too.
  static constexpr std::size_t block_size = 2048;

  std::uint64_t memory_;
  // The lowest bit of a digest says that it is the first of its run.
  std::vector<std::vector<Digest>> blocks_;
  std::size_t count_ = 0;
  PackedPostings starts_;

  // The subject of the last line, and its first run.
  std::optional<Subject> subject_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
  bool is_open_ = false;
};

}  // namespace xsparql::rdf
