#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "adapters/rdf/quad_writer.hpp"
#include "runtime/annotations/annotation.hpp"
#include "runtime/model/flat_array.hpp"

namespace xsparql::rdf {

// Numbers terms from 1, in the order in which they come.
class TermTable {
 public:
  TermTable();
  TermTable(const TermTable&) = delete;
  TermTable& operator=(const TermTable&) = delete;

  TermId intern(const TermView& term);
  // The view lasts until the next intern().
  TermView operator[](TermId id) const;
  TermId find(const TermView& term) const;
  // One more than the last id.
  std::size_t size() const { return entries_.size(); }
  std::size_t bytes() const {
    return text_.size() + (size() * sizeof(Entry)) + (ids_.capacity() * (sizeof(TermId) + 1));
  }

 private:
  struct Entry {
    std::uint64_t end;  // Of its text, which starts where the one before ends.
    TermId qualifier;   // Holds the text of a language tag, or of a datatype outside XSD.
    TermKind kind;
    Type type;
    bool is_tagged;
  };
  struct ByTerm {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)

    std::size_t operator()(TermId id) const { return (*table)[id].hash(); }
    std::size_t operator()(const TermView& term) const { return term.hash(); }
    bool operator()(TermId a, TermId b) const { return a == b; }
    bool operator()(TermId id, const TermView& term) const { return (*table)[id] == term; }

    const TermTable* table;
  };

  std::string_view text(TermId id) const;

  FlatArray<char> text_;
  FlatArray<Entry> entries_;
  absl::flat_hash_set<TermId, ByTerm, ByTerm> ids_;
};

struct Row {
  TermId subject;
  TermId predicate;
  TermId object;
  TermId graph;
  std::uint32_t annotation;  // 0 is ⊤.
};
using Rows = std::span<const Row>;

// Takes the leading rows that agree in one field off `rows`.
Rows take_run(Rows& rows, std::uint32_t Row::* field);

// Statements held in little memory, until all have come.
class StatementTable {
 public:
  explicit StatementTable(Duplicates duplicates);
  StatementTable(const StatementTable&) = delete;
  StatementTable& operator=(const StatementTable&) = delete;

  // One that is annotated ⊥ is left out.
  void add(const Quad& quad);
  // Ends the adding. It merges the annotations of duplicates, and then groups the rows by graph,
  // subject, annotation and predicate. Each group stands where it first appeared, except that the
  // default graph and rdf:type come first.
  void arrange();

  // In the order of adding, until they are arranged.
  Rows rows() const { return {rows_.data(), rows_.size()}; }
  const TermTable& terms() const { return terms_; }
  // The one in which all annotations meet, or null if all are ⊤.
  const annotations::Domain* domain() const { return domain_; }
  const Item& annotation(std::uint32_t id) const { return annotations_[id]; }
  std::size_t annotation_count() const { return annotations_.size(); }
  Quad quad(const Row& row) const;
  // The memory that it takes, but for annotations.
  std::size_t bytes() const {
    return terms_.bytes() + rows().size_bytes() +
           (distinct_rows_.capacity() * (sizeof(std::uint32_t) + 1));
  }

 private:
  struct ByTerms {
    std::size_t operator()(std::uint32_t row) const;
    bool operator()(std::uint32_t a, std::uint32_t b) const;

    const FlatArray<Row>* rows;
  };
  struct ByValue {
    std::size_t operator()(const Item& annotation) const { return annotations::hash(annotation); }
    bool operator()(const Item& a, const Item& b) const;
  };

  std::uint32_t intern(const Item& annotation);
  void merge_annotations();
  void group_subjects();
  void group_predicates();

  Duplicates duplicates_;
  TermTable terms_;
  FlatArray<Row> rows_;
  absl::flat_hash_set<std::uint32_t, ByTerms, ByTerms> distinct_rows_;

  const annotations::Domain* domain_ = nullptr;
  std::vector<Item> annotations_{Item()};
  absl::flat_hash_map<Item, std::uint32_t, ByValue, ByValue> annotation_ids_;
  // A row, and the annotation of a duplicate of it.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> further_annotations_;
};

}  // namespace xsparql::rdf
