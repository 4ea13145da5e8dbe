#pragma once

#include <memory>
#include <span>
#include <string>

#include "adapters/rdf/formats.hpp"
#include "runtime/model/name.hpp"
#include "runtime/sources/output.hpp"

namespace xsparql::rdf {

// Writes the solutions of a SELECT query as they come. Blank nodes are labelled b1, b2, ...
class SolutionWriter {
 public:
  virtual ~SolutionWriter() = default;
  // An item for each variable, absent if it is unbound. What is no term goes through to_term().
  virtual void add(std::span<const Item> row) = 0;
  // Not called after an error.
  virtual void finish() = 0;
};

// Variables have no `?`. Only the table uses the prefixes.
std::unique_ptr<SolutionWriter> make_solution_writer(ResultFormat format,
                                                     std::span<const std::string> variables,
                                                     const Namespaces& prefixes, Output& output);

// The answer to an ASK query. CSV, TSV and the table have no standard form, and get just the word.
void write_boolean(ResultFormat format, bool answer, Output& output);

}  // namespace xsparql::rdf
