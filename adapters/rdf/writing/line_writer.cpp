#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <atomic>
#include <chrono>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/writing/distinct_lines.hpp"
#include "adapters/rdf/writing/writers.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/relay.hpp"

// The run's thread spells statements, since a fault in that needs its place in the program. A
// second thread drops the repeats and writes.
namespace xsparql::rdf {
namespace {

// Aligned so that two threads never share a cache line.
class alignas(64) LineBatch {
 public:
  // How a line is told from the others.
  enum class Identity : std::uint8_t { unique, text, text_with_lower_tag };
  struct Line {
    std::size_t end;
    Identity identity;
  };

  void add(const Quad& quad, const LineSpelling& spell, Identity identity) {
    text_.truncate(start_of(size()));  // An add() may have thrown.
    if (spell) {
      spelled_.clear();
      spell(spelled_, quad);
      text_.append(spelled_);
    } else {
      append_quad(quad);
    }
    *lines_.extend(1) = {text_.size(), identity};
    claim_ahead();
  }
  bool is_full() const { return text_.size() >= full_size; }
  void clear() {
    last_size_ = text_.size();
    last_count_ = size();
    claimed_ = 0;
    text_.truncate(0);
    lines_.truncate(0);
  }

  std::size_t size() const { return lines_.size(); }
  Identity identity(std::size_t index) const { return lines_[index].identity; }
  // Of the lines from `first` up to `last`.
  std::string_view text(std::size_t first, std::size_t last) const {
    return {text_.data() + start_of(first), text_.data() + start_of(last)};
  }

 private:
  static constexpr std::size_t full_size = std::size_t{500} << 10U;

  std::size_t start_of(std::size_t index) const { return index == 0 ? 0 : lines_[index - 1].end; }

  // The other thread has read this memory. Waiting for each line of it would hold up evaluation.
  void claim_ahead() {
    constexpr std::size_t lead = 1024;
    constexpr std::size_t cache_line = 64;
    for (; claimed_ < std::min(text_.size() + lead, last_size_); claimed_ += cache_line)
      prefetch_to_write(text_.data() + claimed_);
    if (size() + 16 < last_count_) prefetch_to_write(lines_.end() + 16);
  }

  void append_quad(const Quad& quad) {
    append_term(quad.subject);
    append_term(quad.predicate);
    append_term(quad.object);
    if (quad.graph.kind != TermKind::none) append_term(quad.graph);
    std::copy_n(".\n", 2, text_.extend(2));
  }

  void append_term(const TermView& term) {
    if (!append_plain_term(text_, term)) {
      spelled_.clear();
      append_line_term(spelled_, term);
      text_.append(spelled_);
    }
    text_.push_back(' ');
  }

  FlatArray<char> text_;
  FlatArray<Line> lines_;
  std::string spelled_;
  std::size_t last_size_ = 0;
  std::size_t last_count_ = 0;
  std::size_t claimed_ = 0;
};

class alignas(64) LineOutlet {
 public:
  LineOutlet(const WriterOptions& options, Output& output) : output_(output) {
    if (options.duplicates == Duplicates::keep) return;
    distinct_.emplace(options.memory, [this](std::string_view line) { write(line, 1); });
  }

  void drain(LineBatch& batch) {
    if (distinct_) {
      add_distinct(batch);
    } else {
      write(batch.text(0, batch.size()), batch.size());
    }
    batch.clear();
  }
  void finish() {
    if (distinct_) distinct_->finish();
  }
  std::uint64_t written() const { return written_.load(std::memory_order_relaxed); }

 private:
  using Identity = LineBatch::Identity;

  // The keys run ahead, so that memory has fetched their places by the time they are wanted.
  void add_distinct(const LineBatch& batch) {
    constexpr std::size_t lead = 32;
    std::array<DistinctLines::Key, lead> keys;
    std::string_view subject;  // Of the last key, with the space after it.
    FirstRuns::Subject subject_hash = 0;
    for (std::size_t ahead = 0; ahead < batch.size() + lead; ++ahead) {
      DistinctLines::Key& key = keys[ahead % lead];
      if (ahead >= lead) add_line(batch, ahead - lead, key);
      if (ahead >= batch.size() || batch.identity(ahead) == Identity::unique) continue;
      const std::string_view line = batch.text(ahead, ahead + 1);
      if (subject.empty() || !line.starts_with(subject)) {
        subject = line.substr(0, line.find(' ') + 1);
        subject_hash = Digest::of(subject, seed_).low;
      }
      key = {
          subject_hash,
          Digest::of(batch.identity(ahead) == Identity::text ? line : with_lower_tag(line), seed_)};
      distinct_->prefetch(key);
    }
  }

  void add_line(const LineBatch& batch, std::size_t index, const DistinctLines::Key& key) {
    const std::string_view line = batch.text(index, index + 1);
    if (batch.identity(index) == Identity::unique) return distinct_->add_unique(line);
    distinct_->add(line, key);
  }

  // No bare quote can follow the one that closes the object.
  std::string_view with_lower_tag(std::string_view line) {
    const std::size_t start = line.rfind('"');
    const std::size_t size = line.find(' ', start) - start;
    return folded_.assign(line).replace(start, size, ascii_lower(line.substr(start, size)));
  }

  void write(std::string_view text, std::size_t lines) {
    output_.write(text);
    written_.store(written() + lines, std::memory_order_relaxed);
  }

  Output& output_;
  std::optional<DistinctLines> distinct_;
  // Differs from run to run, so that data cannot be made to crowd one part of the table.
  std::uint64_t seed_ =
      static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  std::string folded_;
  std::atomic<std::uint64_t> written_ = 0;
};

class LineWriter final : public QuadWriter {
 public:
  LineWriter(const WriterOptions& options, Output& output, LineSpelling spell)
      : spell_(std::move(spell)),
        outlet_(options, output),
        batches_(options.threads, [this](LineBatch& batch) { outlet_.drain(batch); }) {
    if (options.duplicates == Duplicates::remove)
      unique_predicates_.insert(options.unique_predicates.begin(), options.unique_predicates.end());
  }

  void add(const Quad& quad) override {
    LineBatch& batch = batches_.batch();
    batch.add(quad, spell_, identity_of(quad));
    if (batch.is_full()) batches_.send();
  }
  void finish() override {
    batches_.flush();
    outlet_.finish();
  }
  std::uint64_t written() const override { return outlet_.written(); }

 private:
  LineBatch::Identity identity_of(const Quad& quad) const {
    static constexpr ByteSet capitals = ByteSet("").with_range('A', 'Z');
    const std::string_view predicate = quad.predicate.text;
    if (!unique_predicates_.empty() &&
        unique_predicates_.contains(absl::string_view(predicate.data(), predicate.size()))) {
      return LineBatch::Identity::unique;
    }
    const std::string_view tag = quad.object.language;
    return !tag.empty() && capitals.has_any(tag) && quad.annotation.is_absent()
               ? LineBatch::Identity::text_with_lower_tag
               : LineBatch::Identity::text;
  }

  absl::flat_hash_set<std::string> unique_predicates_;
  LineSpelling spell_;
  LineOutlet outlet_;
  WriteBehind<LineBatch> batches_;
};

}  // namespace

std::unique_ptr<QuadWriter> make_line_writer(const WriterOptions& options, Output& output,
                                             LineSpelling spell) {
  return std::make_unique<LineWriter>(options, output, std::move(spell));
}

}  // namespace xsparql::rdf
