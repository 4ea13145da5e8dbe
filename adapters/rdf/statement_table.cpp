#include "adapters/rdf/statement_table.hpp"

#include <algorithm>
#include <limits>

#include "runtime/annotations/fold.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

std::uint32_t checked_id(std::size_t count) {
  if (count < std::numeric_limits<std::uint32_t>::max()) return static_cast<std::uint32_t>(count);
  throw FatalError(Error("", "there are more than 4 billion terms or statements to group")
                       .hint("use --to ntriples or --to nquads"));
}

// Ranks ids by when it first saw them.
class Appearances {
 public:
  explicit Appearances(std::size_t ids) : ranks_(ids) {}

  void see(std::uint32_t id) {
    if (ranks_[id] > forgotten_) return;
    ranks_[id] = ++last_;
  }
  void forget_all() { forgotten_ = last_; }
  std::uint32_t operator[](std::uint32_t id) const { return ranks_[id]; }

 private:
  std::vector<std::uint32_t> ranks_;
  std::uint32_t last_ = 0;
  std::uint32_t forgotten_ = 0;
};

template <class Key>
void sort_rows(std::span<Row> rows, Key key) {
  const auto less = [&](const Row& a, const Row& b) { return key(a) < key(b); };
  if (!std::is_sorted(rows.begin(), rows.end(), less)) {
    std::stable_sort(rows.begin(), rows.end(), less);
  }
}

}  // namespace

TermTable::TermTable() : ids_(0, ByTerm{this}, ByTerm{this}) { entries_.push_back({}); }

TermId TermTable::intern(const TermView& term) {
  if (term.kind == TermKind::none) return no_term;
  if (const TermId known = find(term); known != no_term) return known;
  const bool is_tagged = !term.language.empty();
  TermId qualifier = no_term;
  if (term.kind == TermKind::literal && term.type == Type::none) {
    qualifier = intern(is_tagged ? TermView::literal(term.language) : TermView::iri(term.datatype));
  }
  const TermId id = checked_id(entries_.size());
  text_.append(term.text);
  entries_.push_back({text_.size(), qualifier, term.kind, term.type, is_tagged});
  ids_.insert(id);
  return id;
}

TermId TermTable::find(const TermView& term) const {
  const auto found = ids_.find(term);
  return found == ids_.end() ? no_term : *found;
}

std::string_view TermTable::text(TermId id) const {
  return {text_.data() + entries_[id - 1].end, text_.data() + entries_[id].end};
}

TermView TermTable::operator[](TermId id) const {
  if (id == no_term) return {};
  const Entry& entry = entries_[id];
  if (entry.kind != TermKind::literal) return {.kind = entry.kind, .text = text(id)};
  if (entry.qualifier == no_term) return TermView::literal(text(id), entry.type);
  if (entry.is_tagged) return TermView::tagged(text(id), text(entry.qualifier));
  return {.kind = TermKind::literal, .text = text(id), .datatype = text(entry.qualifier)};
}

Rows take_run(Rows& rows, std::uint32_t Row::* field) {
  std::size_t size = 0;
  while (size < rows.size() && rows[size].*field == rows[0].*field) ++size;
  return std::exchange(rows, rows.subspan(size)).first(size);
}

std::size_t StatementTable::ByTerms::operator()(std::uint32_t row) const {
  const Row& r = (*rows)[row];
  return absl::HashOf(r.subject, r.predicate, r.object, r.graph);
}

bool StatementTable::ByTerms::operator()(std::uint32_t a, std::uint32_t b) const {
  const Row& x = (*rows)[a];
  const Row& y = (*rows)[b];
  return x.subject == y.subject && x.predicate == y.predicate && x.object == y.object &&
         x.graph == y.graph;
}

bool StatementTable::ByValue::operator()(const Item& a, const Item& b) const {
  return &annotations::domain_of(a) == &annotations::domain_of(b) && annotations::equal(a, b);
}

StatementTable::StatementTable(Duplicates duplicates)
    : duplicates_(duplicates), distinct_rows_(0, ByTerms{&rows_}, ByTerms{&rows_}) {}

void StatementTable::add(const Quad& quad) {
  if (annotations::is_bottom(quad.annotation)) return;
  const std::uint32_t row = checked_id(rows_.size());
  const std::uint32_t annotation = intern(quad.annotation);
  rows_.push_back({terms_.intern(quad.subject), terms_.intern(quad.predicate),
                   terms_.intern(quad.object), terms_.intern(quad.graph), annotation});
  if (duplicates_ == Duplicates::keep) return;
  const auto [first, is_new] = distinct_rows_.insert(row);
  if (is_new) return;
  rows_.truncate(row);
  if (rows_[*first].annotation != annotation) further_annotations_.emplace_back(*first, annotation);
}

std::uint32_t StatementTable::intern(const Item& annotation) {
  if (annotations::is_top(annotation)) return 0;
  const auto [entry, is_new] =
      annotation_ids_.try_emplace(annotation, checked_id(annotations_.size()));
  if (is_new) {
    annotations_.push_back(annotation);
    domain_ = annotations::common_domain(domain_, &annotations::domain_of(annotation));
  }
  return entry->second;
}

void StatementTable::arrange() {
  distinct_rows_.clear();
  merge_annotations();
  group_subjects();
  group_predicates();
}

void StatementTable::merge_annotations() {
  auto further = std::exchange(further_annotations_, {});
  std::sort(further.begin(), further.end());
  for (std::size_t i = 0; i < further.size();) {
    const std::uint32_t row = further[i].first;
    annotations::Fold merged(annotations::oplus);
    merged.add(annotations_[rows_[row].annotation]);
    for (; i < further.size() && further[i].first == row; ++i) {
      merged.add(annotations_[further[i].second]);
    }
    rows_[row].annotation = intern(merged.result({}));
  }
}

void StatementTable::group_subjects() {
  Appearances graphs(terms_.size());
  Appearances subjects(terms_.size());
  graphs.see(no_term);
  for (const Row& row : rows_) {
    graphs.see(row.graph);
    subjects.see(row.subject);
  }
  sort_rows({rows_.data(), rows_.size()},
            [&](const Row& row) { return std::pair(graphs[row.graph], subjects[row.subject]); });
}

void StatementTable::group_predicates() {
  const TermId type = terms_.find(TermView::iri(vocabulary::rdf_type));
  Appearances annotations(annotations_.size());
  Appearances predicates(terms_.size());
  for (Rows all = rows(); !all.empty();) {
    for (Rows graph = take_run(all, &Row::graph); !graph.empty();) {
      const Rows subject = take_run(graph, &Row::subject);
      annotations.forget_all();
      predicates.forget_all();
      for (const Row& row : subject) {
        annotations.see(row.annotation);
        predicates.see(row.predicate);
      }
      sort_rows({&rows_[subject.data() - rows_.data()], subject.size()}, [&](const Row& row) {
        return std::pair(annotations[row.annotation],
                         row.predicate == type ? 0 : predicates[row.predicate]);
      });
    }
  }
}

Quad StatementTable::quad(const Row& row) const {
  return {terms_[row.subject], terms_[row.predicate], terms_[row.object], terms_[row.graph],
          annotations_[row.annotation]};
}

}  // namespace xsparql::rdf
