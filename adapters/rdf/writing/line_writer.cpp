#include <absl/container/flat_hash_set.h>

#include <array>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/digest.hpp"
#include "adapters/rdf/writing/writers.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::rdf {
namespace {

// In parts, so that growing never holds two copies of the whole.
class DigestSet {
 public:
  void prefetch(const Digest& digest) { part(digest).prefetch(digest); }
  bool insert(const Digest& digest) { return part(digest).insert(digest).second; }

 private:
  struct LowBits {
    std::size_t operator()(const Digest& digest) const { return digest.low; }
  };
  using Part = absl::flat_hash_set<Digest, LowBits>;

  Part& part(const Digest& digest) { return parts_[digest.high % parts_.size()]; }

  std::array<Part, 64> parts_;
};

// Remembering labels would take memory for every blank node. So a short and simple one stays, and
// any other gives way to its digest, which is longer than those that stay.
void append_stateless_label(std::string& out, std::string_view label) {
  constexpr ByteSet simple = with_alphanumerics("_-");
  out += "_:";
  if (!label.empty() && label.size() < 32 && label[0] != '-' && simple.has_all(label)) {
    out += label;
  } else {
    Digest::of(label).append_hex(out);
  }
}

void append_line_term(std::string& out, const TermView& term) {
  if (term.kind == TermKind::iri) {
    append_iri(out, term.text);
  } else if (term.kind == TermKind::blank) {
    append_stateless_label(out, term.text);
  } else {
    append_literal(out, term);
  }
  out += ' ';
}

void append_line(std::string& out, const Quad& quad) {
  append_line_term(out, quad.subject);
  append_line_term(out, quad.predicate);
  append_line_term(out, quad.object);
  if (quad.graph.kind != TermKind::none) append_line_term(out, quad.graph);
  out += ".\n";
}

class LineWriter final : public QuadWriter {
 public:
  explicit LineWriter(Output& output) : output_(output) {}

  void add(const Quad& quad) override {
    line_.clear();
    append_line(line_, quad);
    output_.write(line_);
    ++written_;
  }
  void finish() override {}
  std::uint64_t written() const override { return written_; }

 private:
  Output& output_;
  std::string line_;
  std::uint64_t written_ = 0;
};

// Lines wait in a small batch, while memory fetches the places of their digests.
class DistinctLineWriter final : public QuadWriter {
 public:
  explicit DistinctLineWriter(Output& output) : output_(output) {}

  void add(const Quad& quad) override {
    const std::size_t begin = count_ == 0 ? 0 : waiting_[count_ - 1].end;
    lines_.resize(begin);  // Drops what an add() that threw has left.
    append_line(lines_, quad);
    const Digest digest = identity(quad, std::string_view(lines_).substr(begin));
    seen_.prefetch(digest);
    waiting_[count_++] = {digest, lines_.size()};
    if (count_ == waiting_.size()) finish();
  }

  void finish() override {
    std::size_t begin = 0;
    for (const auto& [digest, end] : std::span(waiting_).first(std::exchange(count_, 0))) {
      if (seen_.insert(digest)) {
        output_.write(std::string_view(lines_).substr(begin, end - begin));
        ++written_;
      }
      begin = end;
    }
  }
  std::uint64_t written() const override { return written_; }

 private:
  struct Waiting {
    Digest digest;
    std::size_t end = 0;
  };

  // The case of a language tag does not count.
  Digest identity(const Quad& quad, std::string_view line) {
    constexpr ByteSet capitals = ByteSet("").with_range('A', 'Z');
    const std::string_view tag = quad.object.language;
    if (capitals.find(tag) == tag.size()) return Digest::of(line);
    const std::string lower_tag = ascii_lower(tag);
    Quad folded = quad;
    folded.object.language = lower_tag;
    folded_line_.clear();
    append_line(folded_line_, folded);
    return Digest::of(folded_line_);
  }

  Output& output_;
  DigestSet seen_;
  std::string lines_;
  std::array<Waiting, 16> waiting_;
  std::size_t count_ = 0;
  std::string folded_line_;
  std::uint64_t written_ = 0;
};

}  // namespace

std::unique_ptr<QuadWriter> make_line_writer(Duplicates duplicates, Output& output) {
  if (duplicates == Duplicates::keep) return std::make_unique<LineWriter>(output);
  return std::make_unique<DistinctLineWriter>(output);
}

}  // namespace xsparql::rdf
