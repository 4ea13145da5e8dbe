#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <vector>

#include "adapters/rdf/result_reader.hpp"
#include "runtime/model/term.hpp"

namespace xsparql::rdf {

// A term as the XML and JSON formats describe it.
struct TermDescription {
  std::string_view type;  // uri, bnode or literal.
  std::string_view value;
  std::string_view language;
  std::string_view datatype;
};

// Gathers what the reader of a format finds, in any order. Its errors have no place.
class ResultBuilder {
 public:
  explicit ResultBuilder(Context& context);

  // The variables of the head come first in the table, in the order of these calls.
  void declare(std::string_view variable);
  void start_solutions() { has_solutions_ = true; }
  void start_row() { ++rows_; }
  void bind(std::string_view variable, const TermView& term);
  void bind(std::string_view variable, const TermDescription& term);
  void set_boolean(bool answer) { boolean_ = answer; }

  // Throws if there are neither solutions nor a boolean.
  QueryResult finish();

 private:
  struct Variable {
    std::string name;
    std::size_t last_row = 0;  // From 1.
    bool is_declared = false;
  };
  struct Cell {
    std::size_t row;
    std::size_t variable;
    Item term;
  };

  std::size_t index_of(std::string_view variable);

  std::string label_prefix_;
  std::vector<Variable> variables_;
  absl::flat_hash_map<std::string, std::size_t> indices_;
  std::vector<std::size_t> declared_;
  std::vector<Cell> cells_;
  std::size_t rows_ = 0;
  bool has_solutions_ = false;
  std::optional<bool> boolean_;
};

// The readers of the formats.
void read_srx(Input& input, ResultBuilder& result, Context& context);
void read_srj(Input& input, ResultBuilder& result, Context& context);
void read_tsv(Input& input, ResultBuilder& result, Context& context);

}  // namespace xsparql::rdf
