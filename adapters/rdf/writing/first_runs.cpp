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
    if (digests_[at].high == digest.high && (digests_[at].low & ~starts_run) == digest.low)
      return Outcome::known;
  }
  if (!is_open_ || end_ - start_ == longest_run) return Outcome::declined;
  digests_.push_back({digest.low | (end_++ == start_ ? starts_run : 0), digest.high});
  return Outcome::added;
}

void FirstRuns::turn_to(Subject subject) {
  subject_ = subject;
  start_ = end_ = digests_.size();
  const bool may_add = has_room();
  const auto [entry, is_new] =
      may_add ? starts_.try_emplace(subject, static_cast<std::uint32_t>(start_))
              : std::pair(starts_.find(subject), false);
  is_open_ = is_new;
  if (is_new || entry == starts_.end()) return;
  start_ = entry->second;
  end_ = start_ + 1;
  while (end_ < digests_.size() && (digests_[end_].low & starts_run) == 0) ++end_;
}

bool FirstRuns::has_room() const {
  // While the table doubles, it has three slots for each that it has now.
  constexpr std::size_t slot_size = 3 * (sizeof(decltype(starts_)::value_type) + 1);
  return digests_.size() < std::numeric_limits<std::uint32_t>::max() &&
         (digests_.size() * sizeof(Digest)) + (starts_.capacity() * slot_size) < memory_;
}

}  // namespace xsparql::rdf
