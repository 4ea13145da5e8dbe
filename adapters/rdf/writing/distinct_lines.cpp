#include "adapters/rdf/writing/distinct_lines.hpp"

#include <array>
#include <bit>
#include <span>

#include "runtime/model/interruption.hpp"
#include "runtime/sources/spill_file.hpp"

namespace xsparql::rdf {

struct NumberedDigest {
  Digest digest;
  std::uint64_t number;
};

// Digests on disk, in parts that keep their order. Equal digests are in the same part.
class DigestParts {
 public:
  // Each level divides a part of the level before it.
  explicit DigestParts(unsigned level) : level_(level) {}

  void add(const NumberedDigest& entry) {
    // DigestSet reads the other end of the word.
    const std::uint64_t bits = std::rotl(entry.digest.high, static_cast<int>(level_ * part_bits));
    std::unique_ptr<SpillFile>& part = parts_[bits >> (64 - part_bits)];
    if (!part) part = std::make_unique<SpillFile>();
    part->append({reinterpret_cast<const char*>(&entry), sizeof entry});
  }

  // Marks the number of each digest that has come before.
  void find_repeats(std::uint64_t memory, std::vector<bool>& is_repeat) {
    for (std::unique_ptr<SpillFile>& part : parts_) {
      if (!part) continue;
      DigestParts rest = sift(*part, memory, is_repeat);
      part.reset();
      rest.find_repeats(memory, is_repeat);
    }
  }

 private:
  static constexpr unsigned part_bits = 4;

  // Gives those for which there was no room.
  DigestParts sift(SpillFile& part, std::uint64_t memory, std::vector<bool>& is_repeat) const {
    constexpr std::size_t entry_size = sizeof(NumberedDigest);
    DigestSet seen(memory);
    DigestParts rest(level_ + 1);
    std::vector<NumberedDigest> entries(256);
    for (std::uint64_t at = 0; at < part.size(); at += entries.size() * entry_size) {
      heed_interruption();
      entries.resize(std::min<std::uint64_t>(entries.size(), (part.size() - at) / entry_size));
      part.read(at, {reinterpret_cast<char*>(entries.data()), entries.size() * entry_size});
      for (const NumberedDigest& entry : entries) seen.prefetch(entry.digest);
      for (const NumberedDigest& entry : entries) {
        const DigestSet::Outcome outcome = seen.insert(entry.digest);
        if (outcome == DigestSet::Outcome::known) is_repeat[entry.number] = true;
        if (outcome == DigestSet::Outcome::no_room) rest.add(entry);
      }
    }
    return rest;
  }

  unsigned level_;
  std::array<std::unique_ptr<SpillFile>, 1U << part_bits> parts_;
};

struct DistinctLines::Backlog {
  SpillFile lines;
  std::uint64_t count = 0;
  DigestParts digests{0};
};

DistinctLines::DistinctLines(std::uint64_t memory, std::function<void(std::string_view)> emit)
    : memory_(memory), emit_(std::move(emit)), first_runs_(memory / 2), seen_(memory / 2) {}

DistinctLines::~DistinctLines() = default;

void DistinctLines::add(std::string_view line, const Key& key) {
  const FirstRuns::Outcome first = first_runs_.insert(key.subject, key.digest);
  if (first == FirstRuns::Outcome::known) return;
  if (first == FirstRuns::Outcome::added) return add_unique(line);
  const DigestSet::Outcome outcome = seen_.insert(key.digest);
  if (outcome == DigestSet::Outcome::known) return;
  if (outcome == DigestSet::Outcome::no_room) {
    if (!backlog_) backlog_ = std::make_unique<Backlog>();
    backlog_->digests.add({key.digest, backlog_->count});
  }
  add_unique(line);
}

void DistinctLines::add_unique(std::string_view line) {
  if (!backlog_) return emit_(line);
  backlog_->lines.append_record(line);
  ++backlog_->count;
}

void DistinctLines::finish() {
  if (!backlog_) return;
  // Their memory is wanted for the backlog.
  first_runs_ = FirstRuns(0);
  seen_ = DigestSet(0);
  std::vector<bool> is_repeat(backlog_->count);
  backlog_->digests.find_repeats(memory_, is_repeat);
  SpillReader lines(backlog_->lines, {0, backlog_->lines.size()});
  for (std::uint64_t number = 0; const auto line = lines.next(); ++number) {
    heed_interruption();
    if (!is_repeat[number]) emit_(*line);
  }
  backlog_.reset();
}

}  // namespace xsparql::rdf
