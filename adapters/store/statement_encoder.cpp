#include "adapters/store/statement_encoder.hpp"

#include "runtime/sources/relay.hpp"

namespace xsparql::store {

StatementEncoder::StatementEncoder(unsigned threads) : threads_(threads) {}

StatementEncoder::~StatementEncoder() = default;

void StatementEncoder::add(const Quad& quad) {
  const bool is_named = quad.graph.kind != TermKind::none;
  batch_.terms.add(quad.subject);
  batch_.terms.add(quad.predicate);
  batch_.terms.add(quad.object);
  if (is_named) batch_.terms.add(quad.graph);
  end_entry(is_named ? Entry::quad : Entry::triple);
}

void StatementEncoder::add_graph(const TermView& name) {
  batch_.terms.add(name);
  end_entry(Entry::graph_name);
}

EncodedStatements StatementEncoder::finish() {
  if (behind_) {
    hand_over();
    behind_->flush();
  } else {
    encode(batch_);
  }
  return std::move(encoded_);
}

void StatementEncoder::end_entry(Entry entry) {
  constexpr std::size_t batch_bytes = std::size_t{512} << 10U;
  batch_.entries.push_back(entry);
  if (batch_.terms.bytes() < batch_bytes) return;
  if (behind_) {
    hand_over();
    behind_->send();
  } else {
    encode(batch_);
    if (threads_ == 1) return;
    behind_ =
        std::make_unique<WriteBehind<Batch>>(threads_, [this](Batch& batch) { encode(batch); });
  }
}

// One copy costs less than many small writes to memory that another core has just read.
void StatementEncoder::hand_over() {
  behind_->batch().entries.append(batch_.entries);
  behind_->batch().terms.append(batch_.terms);
  batch_.clear();
}

void StatementEncoder::encode(Batch& batch) {
  ids_.truncate(0);
  encoded_.terms.intern(batch.terms, ids_);
  const TermId* id = ids_.data();
  for (const Entry entry : batch.entries) {
    if (entry != Entry::graph_name) {
      auto& triples = entry == Entry::triple ? encoded_.default_triples : encoded_.named_triples;
      triples.push_back({id[0], id[1], id[2]});
      id += 3;
    }
    if (entry == Entry::quad) encoded_.graphs.push_back(*id);
    if (entry != Entry::triple) note_graph_name(*id++);
  }
  batch.clear();
}

void StatementEncoder::note_graph_name(TermId name) {
  std::vector<bool>& is_name = encoded_.is_graph_name;
  if (name >= is_name.size()) is_name.resize(std::size_t{name} * 2);
  is_name[name] = true;
}

}  // namespace xsparql::store
