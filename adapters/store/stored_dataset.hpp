#pragma once

#include <memory>
#include <vector>

#include "adapters/store/annotation_table.hpp"
#include "adapters/store/term_table.hpp"
#include "adapters/store/triple_table.hpp"
#include "runtime/model/name.hpp"

namespace xsparql::store {

// A dataset, be it built in memory or mapped from a store file.
class StoredDataset final : public Dataset {
 public:
  struct Parts {
    // What the arrays of a store file point into.
    std::shared_ptr<const void> file;
    TermTable terms;
    AnnotationTable annotations;
    std::vector<Namespaces::Binding> prefixes;
    // In order of id. Their triples are those of the named table's graphs.
    Column<TermId> graph_names;
    std::unique_ptr<TripleTable> default_table;
    std::unique_ptr<TripleTable> named_table;
  };

  explicit StoredDataset(Parts parts)
      : parts_(std::move(parts)), default_graph_(*parts_.default_table, 0) {}

  const Parts& parts() const { return parts_; }

  TermView term(TermId id) const override { return parts_.terms.term(id); }
  TermId find(const TermView& term) const override { return parts_.terms.find(term); }
  const TripleIndex* graph(TermId name) const override;
  std::span<const TermId> graph_names() const override { return parts_.graph_names.all(); }
  const annotations::Domain* domain() const override { return parts_.annotations.domain(); }
  const Item& annotation(AnnotationId id) const override { return parts_.annotations.at(id); }

 private:
  class Graph final : public TripleIndex {
   public:
    Graph(const TripleTable& table, std::uint32_t number) : table_(&table), number_(number) {}

    Matches match(const Triple& pattern) const override { return table_->match(number_, pattern); }
    std::size_t count(const Triple& pattern) const override {
      return table_->count(number_, pattern);
    }
    Matches match_part(const Triple& pattern, std::size_t first, std::size_t size) const override {
      return table_->match_part(number_, pattern, first, size);
    }
    std::optional<Matches> match_by(Position first, const Triple& pattern) const override {
      return table_->match_by(number_, first, pattern);
    }
    bool is_shareable() const override { return true; }
    std::size_t distinct(Position position, TermId predicate) const override {
      return table_->distinct(number_, position, predicate);
    }

   private:
    const TripleTable* table_;
    std::uint32_t number_;
  };

  Parts parts_;
  Graph default_graph_;
  // Made when the first is asked for.
  OnceFlags has_named_graphs_{1};
  mutable std::vector<Graph> named_graphs_;
};

}  // namespace xsparql::store
