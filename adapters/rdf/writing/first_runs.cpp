#include "adapters/rdf/writing/first_runs.hpp"

#include <limits>

namespace xsparql::rdf {
namespace {

constexpr std::size_t longest_run = 32;
constexpr std::uint64_t starts_run = 1;

}  // namespace

FirstRuns::Outcome FirstRuns::insert(Subject subject, Digest digest) {
  if (subject != subject_) turn_to(subject);
  digest.low &= ~starts_run;
  for (std::size_t at = start_; at < end_; ++at) {
    if (digest_at(at).high == digest.high && (digest_at(at).low & ~starts_run) == digest.low)
      return Outcome::known;
  }
  if (!is_open_ || end_ - start_ == longest_run) return Outcome::declined;
  append({digest.low | (end_++ == start_ ? starts_run : 0), digest.high});
  return Outcome::added;
}

void FirstRuns::append(const Digest& digest) {
  if (count_++ % block_size == 0) blocks_.emplace_back().reserve(block_size);
  blocks_.back().push_back(digest);
}

void FirstRuns::turn_to(Subject subject) {
  subject_ = subject;
  start_ = end_ = count_;
  const auto known = starts_.find(subject);
  is_open_ = known.empty() && has_room();
  if (is_open_) starts_.add(subject, static_cast<PackedPostings::Row>(start_));
  if (known.empty()) return;
  start_ = known.front();
  end_ = start_ + 1;
  while (end_ < count_ && (digest_at(end_).low & starts_run) == 0) ++end_;
}

bool FirstRuns::has_room() const {
  // While the table doubles, it takes three times its size.
  return count_ < std::numeric_limits<PackedPostings::Row>::max() &&
         (count_ * sizeof(Digest)) + (3 * starts_.bytes()) < memory_;
}

}  // namespace xsparql::rdf
