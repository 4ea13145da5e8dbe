#include "adapters/rdf/writing/blank_nodes.hpp"

#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

// Where a term is used. One statement has one graph and one annotation.
struct Uses {
  const Row* first = nullptr;
  bool is_object = false;
  bool needs_name = false;

  void add(const Row& row) {
    if (first == nullptr) first = &row;
    needs_name |= row.graph != first->graph || row.annotation != first->annotation;
  }
};

}  // namespace

BlankNodes::BlankNodes(const StatementTable& table)
    : rows_(table.rows()),
      nodes_(table.terms().size()),
      first_(table.terms().find(TermView::iri(vocabulary::rdf_first))),
      rest_(table.terms().find(TermView::iri(vocabulary::rdf_rest))),
      nil_(table.terms().find(TermView::iri(vocabulary::rdf_nil))) {
  std::vector<Uses> uses(nodes_.size());
  for (std::uint32_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    if (nodes_[row.subject].row_count++ == 0) nodes_[row.subject].first_row = i;
    uses[row.subject].add(row);
    Uses& object = uses[row.object];
    object.add(row);
    object.needs_name |= std::exchange(object.is_object, true);
    uses[row.graph].needs_name = true;
  }
  for (TermId id = 1; id < nodes_.size(); ++id) {
    if (uses[id].needs_name || table.terms()[id].kind != TermKind::blank) continue;
    nodes_[id].form = uses[id].is_object ? Form::nested : Form::anonymous;
  }
}

Rows BlankNodes::description(TermId blank) const {
  return rows_.subspan(nodes_[blank].first_row, nodes_[blank].row_count);
}

BlankNodes::Cell BlankNodes::cell(TermId term) const {
  if (form(term) != Form::nested || nodes_[term].row_count != 2) return {};
  Cell cell;
  for (const Row& row : description(term)) {
    if (row.predicate == first_) cell.item = row.object;
    if (row.predicate == rest_) cell.rest = row.object;
  }
  return cell.rest == no_term ? Cell{} : cell;
}

// Each nested node is an object once, and the head is that of a node outside the chain. So the
// chain has no cycle. Its failures are remembered, or a long one would take quadratic time.
bool BlankNodes::is_list(TermId head) {
  TermId end = head;
  while (!nodes_[end].is_no_list && cell(end).item != no_term) end = cell(end).rest;
  if (end == nil_) return true;
  for (TermId node = head; node != end; node = cell(node).rest) nodes_[node].is_no_list = true;
  return false;
}

}  // namespace xsparql::rdf
