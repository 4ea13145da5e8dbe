#pragma once

#include <memory>
#include <vector>

#include "adapters/store/term_table.hpp"
#include "runtime/sources/dataset.hpp"

namespace xsparql {
template <class Batch>
class WriteBehind;
}

namespace xsparql::store {

// Statements as ids, in the order in which they came.
struct EncodedStatements {
  TermTable terms;
  FlatArray<Triple> default_triples;
  FlatArray<Triple> named_triples;
  FlatArray<TermId> graphs;         // One for each of the named triples.
  std::vector<bool> is_graph_name;  // By id.
};

// Gives terms their ids, a batch at a time. Once there is more than one batch, it does so on a
// thread of its own, if it may have one.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): each thread has its own cache lines.
class StatementEncoder {
 public:
  explicit StatementEncoder(unsigned threads);
  StatementEncoder(const StatementEncoder&) = delete;
  StatementEncoder& operator=(const StatementEncoder&) = delete;
  ~StatementEncoder();

  // It ignores the annotation.
  void add(const Quad& quad);
  void add_graph(const TermView& name);
  EncodedStatements finish();

 private:
  static constexpr std::size_t cache_line = 64;

  // Of three terms, of four, and of one.
  enum class Entry : std::uint8_t { triple, quad, graph_name };
  struct alignas(cache_line) Batch {
    FlatArray<Entry> entries;
    TermBatch terms;

    void clear() {
      entries.truncate(0);
      terms.clear();
    }
  };

  void end_entry(Entry entry);
  void hand_over();
  void encode(Batch& batch);
  void note_graph_name(TermId name);

  // While there is a second thread, these two belong to it.
  alignas(cache_line) EncodedStatements encoded_;
  FlatArray<TermId> ids_;

  Batch batch_;
  unsigned threads_;
  std::unique_ptr<WriteBehind<Batch>> behind_;
};

}  // namespace xsparql::store
