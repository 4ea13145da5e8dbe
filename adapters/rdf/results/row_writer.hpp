#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "adapters/rdf/result_writer.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::rdf {

// What the writers of solutions share: it hands them views of terms, with short blank labels.
class RowWriter : public SolutionWriter {
 public:
  void add(std::span<const Item> row) final;

 protected:
  virtual void write_row(std::span<const TermView> row) = 0;

 private:
  Item relabelled(std::string_view label);

  absl::flat_hash_map<std::string, Item> blanks_;
  std::vector<Item> terms_;
  std::vector<TermView> views_;
};

std::unique_ptr<SolutionWriter> make_table_writer(std::span<const std::string> variables,
                                                  const Namespaces& prefixes, Output& output);

}  // namespace xsparql::rdf
